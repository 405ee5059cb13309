daemon_sources += files(
  'lcdd.c',
  'reply.c',
  'setup.c',
)

daemon_sources += files(
  'keys.c',
)

daemon_sources += files(
  'runner.c',
  'service.c',
)

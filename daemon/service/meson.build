daemon_sources += files(
  'probe.c',
  'runner.c',
  'service.c',
  'supervisor.c',
  'viewer.c',
)

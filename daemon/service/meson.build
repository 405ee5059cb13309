daemon_sources += files(
  'probe.c',
  'rehearsal.c',
  'runner.c',
  'service.c',
  'supervisor.c',
  'viewer.c',
)

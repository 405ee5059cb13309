daemon_sources += files(
  'preview.c',
  'probe.c',
  'runner.c',
  'service.c',
  'supervisor.c',
  'viewer.c',
  'zone_watch.c',
)

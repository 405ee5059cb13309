daemon_sources += files(
  'identify_port.c',
  'preview.c',
  'probe.c',
  'runner.c',
  'service.c',
  'supervisor.c',
  'viewer.c',
  'zone_watch.c',
)

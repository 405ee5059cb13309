api_sources += files(
  'alertmanager.c',
  'handlers.c',
  'reading.c',
  'uptime_kuma.c',
)

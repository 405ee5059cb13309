api_sources += files(
  'alertmanager.c',
  'chat.c',
  'handlers.c',
  'markup.c',
  'notification.c',
  'notify.c',
  'reading.c',
  'secrets.c',
  'uptime_kuma.c',
)

api_sources += files(
  'client.c',
  'greeting.c',
  'handlers.c',
  'server.c',
)

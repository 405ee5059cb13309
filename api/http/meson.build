api_sources += files(
  'access.c',
  'certificate.c',
  'connection.c',
  'engine.c',
  'linger.c',
  'listener.c',
  'origins.c',
  'request.c',
  'server.c',
  'token.c',
  'turns.c',
)

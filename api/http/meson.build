api_sources += files(
  'access.c',
  'certificate.c',
  'connection.c',
  'engine.c',
  'farewell.c',
  'listener.c',
  'request.c',
  'server.c',
  'sites.c',
  'token.c',
)

api_sources += files(
  'channel.c',
  'events.c',
  'reader.c',
)

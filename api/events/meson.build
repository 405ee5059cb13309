api_sources += files(
  'channel.c',
  'events.c',
  'merged.c',
  'reader.c',
)

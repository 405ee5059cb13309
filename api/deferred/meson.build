api_sources += files(
  'background.c',
  'recording.c',
  'waiter.c',
)

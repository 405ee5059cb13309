api_sources += files(
  'recording.c',
  'waiter.c',
)

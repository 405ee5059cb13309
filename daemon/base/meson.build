daemon_sources += files(
  'base64.c',
  'buffer.c',
  'clock.c',
  'expiry.c',
  'fields.c',
  'log.c',
  'memory.c',
  'problem.c',
  'scalar.c',
  'suggest.c',
  'timer.c',
  'warnings.c',
)

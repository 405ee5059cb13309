daemon_sources += files(
  'buffer.c',
  'clock.c',
  'fields.c',
  'log.c',
  'memory.c',
  'problem.c',
  'scalar.c',
  'suggest.c',
  'warnings.c',
)

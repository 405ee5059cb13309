daemon_sources += files(
  'commands.c',
  'edc.c',
  'exchange.c',
  'explain.c',
  'screen.c',
  'setup.c',
)

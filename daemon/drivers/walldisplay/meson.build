daemon_sources += files(
  'commands.c',
  'round.c',
  'scheme.c',
  'setup.c',
  'texts.c',
  'walldisplay.c',
)

daemon_sources += files(
  'commands.c',
  'round.c',
  'setup.c',
  'texts.c',
  'walldisplay.c',
)

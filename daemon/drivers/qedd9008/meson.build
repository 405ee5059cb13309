daemon_sources += files(
  'characters.c',
  'commands.c',
  'qedd9008.c',
  'wall.c',
)

daemon_sources += files(
  'driver.c',
  'slots.c',
)
subdir('edf')

# The families without effects, and what they share.
daemon_sources += files(
  'batch.c',
  'phrase.c',
  'work_queue.c',
  'edc/commands.c',
  'edc/edc.c',
  'edc/exchange.c',
  'edc/explain.c',
  'edc/screen.c',
  'edc/setup.c',
  'qedd9008/commands.c',
  'qedd9008/qedd9008.c',
  'qedd9008/wall.c',
  'walldisplay/commands.c',
  'walldisplay/round.c',
  'walldisplay/setup.c',
  'walldisplay/texts.c',
  'walldisplay/walldisplay.c',
)

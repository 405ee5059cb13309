daemon_sources += files(
  'ansi.c',
  'art.c',
  'columns.c',
  'content.c',
  'drawing.c',
  'effect.c',
  'glyphs.c',
  'name_sieve.c',
  'reader.c',
  'reading.c',
  'span.c',
  'span_reading.c',
  'split.c',
  'style.c',
  'thresholds.c',
  'times.c',
  'values.c',
  'zone.c',
)

daemon_sources += custom_target(
  'art',
  input: ['art/accents.txt', 'art/letters.txt', 'art/symbols.txt'],
  output: 'art-tables.c',
  command: [find_program('make_art.py'), '@OUTPUT@', '@INPUT@'],
)

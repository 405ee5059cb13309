daemon_sources += files(
  'ansi.c',
  'art.c',
  'content.c',
  'drawing.c',
  'effect.c',
  'glyphs.c',
  'reader.c',
  'span.c',
  'style.c',
  'thresholds.c',
  'times.c',
  'values.c',
)

daemon_sources += custom_target(
  'art',
  input: ['art/accents.txt', 'art/letters.txt', 'art/symbols.txt'],
  output: 'art-tables.c',
  command: [find_program('make_art.py'), '@OUTPUT@', '@INPUT@'],
)

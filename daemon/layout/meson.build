daemon_sources += files(
  'accents.c',
  'arrange.c',
  'budget.c',
  'compose.c',
  'draft.c',
  'figures.c',
  'gaps.c',
  'layout.c',
  'letters.c',
  'pen.c',
  'spelling.c',
  'typeset.c',
)

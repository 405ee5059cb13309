sim_sources = files(
  'commands.c',
  'control.c',
  'main.c',
  'options.c',
  'port.c',
  'report.c',
  'sim.c',
  'view.c',
)

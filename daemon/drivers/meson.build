# The table of drivers, with the default first. Each is a folder that defines NAME_driver.
drivers = [
  'edf',
  'qedd9008',
  'walldisplay',
  'edc',
  'lcdd',
]

# What they share.
daemon_sources += files(
  'command_fields.c',
  'command_list.c',
  'driver.c',
  'phrase.c',
  'slots.c',
  'work_queue.c',
)
subdir('identify')

foreach name : drivers
  subdir(name)
endforeach
daemon_sources += configure_file(
  input: 'table.c.in',
  output: 'table.c',
  configuration: {
    'NAMES': '_driver, '.join(drivers) + '_driver',
    'ADDRESSES': '&' + '_driver, &'.join(drivers) + '_driver',
  },
)

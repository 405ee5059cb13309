edf_font = custom_target(
  'font',
  input: 'font.txt',
  output: 'font.c',
  command: [find_program('make_font.py'), '@INPUT@', '@OUTPUT@'],
)

# firmware/z180 compiles these same files, one object for each name.
edf_firmware_modules = [
  'breach', 'bytes', 'colors', 'commands', 'contrast', 'display', 'effects', 'firmware', 'parser',
  'scheduler', 'scrolls', 'serial', 'wipes',
]
edf_firmware_sources = {'font': edf_font}
foreach name : edf_firmware_modules
  edf_firmware_sources += {name: files(name + '.c')}
endforeach

sources = []
foreach name, source : edf_firmware_sources
  sources += source
endforeach

edf_firmware = declare_dependency(
  link_with: static_library('edf-firmware', sources, include_directories: top),
  include_directories: top,
)

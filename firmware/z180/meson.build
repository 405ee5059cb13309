# The firmware for the panel's own processor. It runs in ucsim only: see docs/code/firmware.md.
sdcc = find_program('sdcc', required: get_option('firmware'))
sdas = find_program('sdasz80', required: get_option('firmware'))
if not sdcc.found() or not sdas.found()
  subdir_done()
endif

sdcc_command = [sdcc, '-mz180', '--std-c11', get_option('werror') ? ['--Werror'] : []]

# start.rel must come first, because it sets the order of the areas.
z180_objects = []
foreach name : ['start', 'digest']
  z180_objects += custom_target(
    input: name + '.s',
    output: name + '.rel',
    command: [sdas, '-o', '@OUTPUT@', '@INPUT@'],
  )
endforeach
z180_sources = edf_firmware_sources + {'board': files('board.c'), 'port': files('port_ucsim.c')}
foreach name, source : z180_sources
  z180_objects += custom_target(
    input: source,
    output: name + '.rel',
    depfile: name + '.d',
    # Not -Wp-MD,FILE: SDCC 4.5 misreads that, and deletes the source.
    command: [
      sdcc_command, '-I' + meson.project_source_root(), '-MMD',
      '-c', '@INPUT@', '-o', '@OUTPUT@',
    ],
  )
endforeach

z180_image = custom_target(
  input: z180_objects,
  output: 'panel-ucsim.ihx',
  command: [
    sdcc_command, '--no-std-crt0', '--code-loc', '0x0010', '--data-loc', '0x8000',
    '-o', '@OUTPUT@', '@INPUT@',
  ],
)

# The sizes are printed whenever the image is linked, and by `ninja firmware-image` at any time.
image_size = find_program('image_size.py')
custom_target(
  input: z180_image,
  output: 'panel-ucsim.size',
  command: [image_size, '@INPUT@', '@OUTPUT@'],
  build_by_default: true,
)
run_target('firmware-image', command: [image_size, z180_image])

z180_host = executable(
  'panel-host', 'board.c', 'port_stdio.c',
  dependencies: edf_firmware,
  build_by_default: false,
)

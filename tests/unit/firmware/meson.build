unit_tests += {
  'firmware-bus': files('test_bus.c', 'rig.c'),
  'firmware-catalogue': files('test_catalogue.c', 'rig.c'),
  'firmware-color-effects': files('test_color_effects.c', 'rig.c'),
  'firmware-commands': files('test_commands.c', 'rig.c'),
  'firmware-flashing': files('test_flashing.c', 'rig.c'),
  'firmware-noise': files('test_noise.c', 'rig.c'),
  'firmware-scheduler': files('test_scheduler.c', 'rig.c'),
  'firmware-transfer-effects': files('test_transfer_effects.c', 'transfer_oracle.c', 'rig.c'),
}

test('firmware-font-art', find_program('check_font_art.py'), suite: 'unit')

ucsim = find_program('ucsim_z80', 'sz80', required: false)
if is_variable('z180_image') and ucsim.found()
  compare_image = find_program('compare_image.py')
  both_builds = [ucsim.full_path(), z180_image, z180_host]
  run_target('firmware-image-every-panel', command: [compare_image, both_builds, '--every-panel'])
  test(
    'firmware-image',
    compare_image,
    args: both_builds,
    suite: 'unit',
    protocol: 'tap',
    priority: 1, # the longest, so it starts first
    timeout: 600,
  )
endif

foreach name : [
  'arranging', 'columns', 'glyphs', 'numbers', 'properties', 'reading', 'spans', 'styles', 'tall',
  'text', 'times', 'values',
]
  unit_tests += {'content-' + name: files('test_' + name + '.c', 'rig.c', 'limits.c')}
endforeach

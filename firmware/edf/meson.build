edf_firmware = declare_dependency(include_directories: top)

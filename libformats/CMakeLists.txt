# Unrolling and cloning gain a reader nothing, and all code that is used counts against the cap.
add_compile_options($<$<CONFIG:Release>:-O2>)
add_every_subdirectory()

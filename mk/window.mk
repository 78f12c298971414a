# The window loads SDL when it opens (frontend/window/sdl_library.h). Only a test that calls SDL itself links it.

ifeq ($(SDL),1)
$(B)/frontend/window/sdl_library.o: SOURCE_FLAGS += -DSIOLAB_SDL_FOLDER='"$(shell pkg-config --variable=libdir sdl2)"'
$(B)/tests/frontend/window/test_controller: private LIBS += $(shell pkg-config --libs sdl2)
endif

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

.PHONY: install uninstall dist wheel

install: all ## into PREFIX (/usr/local), below DESTDIR if that is set
	install -D -m 755 $(BUILD)/mesopin "$(DESTDIR)$(BINDIR)/mesopin"
	install -D -m 644 include/mesopin.h "$(DESTDIR)$(INCLUDEDIR)/mesopin.h"
	install -D -m 644 $(BUILD)/libmesopin.a "$(DESTDIR)$(LIBDIR)/libmesopin.a"
	install -m 755 $(BUILD)/libmesopin.so "$(DESTDIR)$(LIBDIR)/libmesopin.so.$(VERSION)"
	ln -sf libmesopin.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libmesopin.so"
	sed -e 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|; s|@LIBS@|$(LIBS)|' \
	    make/mesopin.pc.in | install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/mesopin.pc"
	$(BUILD)/mesopin --manual | install -D -m 644 /dev/stdin "$(DESTDIR)$(DATADIR)/man/man1/mesopin.1"
	$(BUILD)/mesopin --completion | \
	    install -D -m 644 /dev/stdin "$(DESTDIR)$(DATADIR)/bash-completion/completions/mesopin"
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/mesopin" README.md LICENSE CITATION.cff
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/mesopin/docs" $(wildcard docs/*.md docs/*.png)
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/mesopin/docs/commands" $(wildcard docs/commands/*.md)

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(BINDIR)/mesopin" "$(DESTDIR)$(INCLUDEDIR)/mesopin.h" "$(DESTDIR)$(LIBDIR)"/libmesopin.* \
	    "$(DESTDIR)$(LIBDIR)/pkgconfig/mesopin.pc" "$(DESTDIR)$(DATADIR)/man/man1/mesopin.1" \
	    "$(DESTDIR)$(DATADIR)/bash-completion/completions/mesopin"
	rm -rf "$(DESTDIR)$(DATADIR)/doc/mesopin"

DIST_FILES := .ci .clang-format .clang-tidy .gitattributes .gitignore CITATION.cff CONTRIBUTING.md LICENSE MANIFEST.in Makefile README.md \
    pyproject.toml setup.py bench data docs examples host include kernels make python tests
DIST ?= dist
dist: ## the sources, as dist/mesopin-VERSION.tar.gz
	@mkdir -p $(DIST)
	tar --exclude=__pycache__ --exclude='*.egg-info' --sort=name --owner=0 --group=0 \
	    --transform 's,^,mesopin-$(VERSION)/,' -czf $(DIST)/mesopin-$(VERSION).tar.gz $(DIST_FILES)

WHEELS ?= dist
WHEEL_VENV ?= $(BUILD)/wheel-venv
$(BUILD)/wheel-venv/ready: python/requirements-wheel.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

wheel: $(WHEEL_VENV)/ready ## a wheel that carries its C libraries, in dist/
	rm -rf $(BUILD)/wheel
	$(WHEEL_VENV)/bin/python -m build --outdir $(BUILD)/wheel
	$(WHEEL_VENV)/bin/python make/older_glibc.py $$($(CC) -print-file-name=libgsl.so) $(BUILD)/wheel/libraries
	LD_LIBRARY_PATH="$(abspath $(BUILD))/wheel/libraries:$$LD_LIBRARY_PATH" PATH="$(abspath $(WHEEL_VENV))/bin:$$PATH" \
	    auditwheel repair --wheel-dir $(BUILD)/wheel/repaired $(BUILD)/wheel/*.whl
	$(WHEEL_VENV)/bin/python make/wheel_notices.py $(BUILD)/wheel/repaired/*.whl $(WHEELS) '$(CC)' $(if $(filter 1,$(CUDA)),$(CUDA_TOP))

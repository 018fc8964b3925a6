# Long runs: benchmarks, and the data that is shipped.
.PHONY: bench atlas rigid-atlas flexible-atlas

BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c))
$(BUILD)/benchmark: $(BENCH_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS) -o $@
-include $(BENCH_OBJECTS:.o=.d)

bench: all $(BUILD)/benchmark $(EMULATED) $(VENV)/ready ## the benchmarks; PARTS=... picks, AGAINST=COMMIT compares
ifdef AGAINST
	$(VENV)/bin/python bench/compare.py $(BUILD) $(AGAINST) $(PARTS)
else
ifneq ($(if $(PARTS),$(filter-out kernels scheduling python,$(PARTS)),all),)
	$(BUILD)/benchmark --scipy '$(VENV)/bin/python bench/scipy_count.py' $(filter-out kernels scheduling python,$(PARTS))
endif
ifneq ($(filter python,$(or $(PARTS),python)),)
	$(VENV)/bin/python bench/compare.py $(BUILD) -
endif
ifneq ($(and $(EMULATED),$(filter kernels,$(or $(PARTS),kernels))),)
	$(PYTHON) bench/kernel_counts.py $(EMULATED)
endif
ifneq ($(and $(EMULATED),$(filter scheduling,$(or $(PARTS),scheduling))),)
	$(PYTHON) bench/scheduling.py $(EMULATED)
endif
endif

NODE_RADII := 0.1:0.6:10:log,0.7:3:24,3.5,4,5,6,8,10
CHECK_RADII := 0.135,0.25,0.45,0.65,0.95,1.35,1.85,2.45,3.25,4.4,5.5,7
OUTER_RADII := 0.0001:0.06:12:log
RIGID_NODES = $(BUILD)/mesopin sweep --store $(BUILD)/atlas.db
RIGID_CHECKS = $(RIGID_NODES) --seed 2
FLEXIBLE_POINTS = $(PYTHON) make/flexible_atlas.py $(BUILD)/mesopin $(BUILD)/atlas.db
atlas: rigid-atlas flexible-atlas ## recompute data/, in about four hours on two cores; it resumes if it is stopped

rigid-atlas: $(BUILD)/mesopin
	$(RIGID_NODES) --length 20,40,80,160,400,1300,5000 --radius $(NODE_RADII) \
	    --tolerance 0.035 --output data/rigid/nodes_usual.csv
	$(RIGID_CHECKS) --length 28,115,700,2600 --radius $(CHECK_RADII) --tolerance 0.035 --output data/rigid/checks_usual.csv
	$(RIGID_NODES) --length 10 --radius $(NODE_RADII) --tolerance 0.035 --output data/rigid/nodes_short.csv
	$(RIGID_CHECKS) --length 14 --radius $(CHECK_RADII) --tolerance 0.035 --output data/rigid/checks_short.csv
	$(RIGID_NODES) --length 20000,100000 --radius 0.1:0.6:4:log,1,1.6,2.5,5,10 \
	    --tolerance 0.1 --output data/rigid/nodes_long.csv
	$(RIGID_CHECKS) --length 10000,45000 --radius 0.135,0.45,0.8,1.25,2,3.5,7 \
	    --tolerance 0.1 --output data/rigid/checks_long.csv
	$(RIGID_NODES) --length 10,20,40,80,160,400,1300,5000 --radius $(OUTER_RADII),14,19,26 \
	    --tolerance 0.035 --output data/rigid/nodes_edges.csv
	$(RIGID_CHECKS) --length 14,115,700,2600 --radius 0.0006,0.004,0.014,0.045,0.08,12,22 \
	    --tolerance 0.035 --output data/rigid/checks_edges.csv
	$(RIGID_CHECKS) --length 10000 --radius 0.014,0.045,14 --orientations 128 --output data/rigid/checks_long_edges.csv

flexible-atlas: $(BUILD)/mesopin | $(if $(filter atlas,$(MAKECMDGOALS)),rigid-atlas)
	$(FLEXIBLE_POINTS) nodes 500 650 750 data/flexible/nodes.csv
	$(FLEXIBLE_POINTS) checks 60 60 60 data/flexible/checks.csv

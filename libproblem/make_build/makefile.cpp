#include "libproblem/make_build/makefile.hpp"

#include <map>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/tuning.hpp"

namespace bddstream::make_build {
namespace {

constexpr std::string_view kOpening = R"make(# Written by bddbuild, folder format 1.
#
#   make [-jN]   finishes the build, or takes it up again after an interruption
#   make clean   removes the intermediate files, which the rules can make again
#
# outputs.tsv names the results. settings.mk gives each job's memory and the prefix that runs it.

MAKEFLAGS += --no-builtin-rules --no-print-directory
.PHONY: all clean locked

ifndef BDDBUILD_LOCKED

# One build at a time: take the folder's lock, and start again.
all $(filter-out all locked,$(MAKECMDGOALS)): locked ; @:
locked:
	@exec 9>>build.lock; flock -w 2 9 || test $$? != 1 || \
	  { echo 'another build is using this folder' >&2; exit 2; }; \
	  exec $(MAKE) BDDBUILD_LOCKED=1 $(MAKECMDGOALS)

else

RUN =
JOB_FLAGS =
-include settings.mk
$(shell mkdir -p out work)
)make";

constexpr std::string_view kRecipes = R"make(
# Nothing here goes by the age of a file. A result is written in work/ and moved when it is whole.
# An intermediate work/X.bdd is whole once work/X.done exists, and is deleted when all of its
# readers are done.

all: $(filter-out $(wildcard $(RESULTS)),$(RESULTS))
all clean:
	@find work -name '[nos][0-9]*.done' -delete; find work -name '[no][0-9]*.bdd' -delete; \
	  rmdir work 2>/dev/null || true

announce = $(info [$1/$(STEPS)] $2)
draft = work/o$(@F)
operands = $(|:.done=.bdd)
release = $(foreach f,$(operands),$(if $(readers.$f), \
  if $(foreach r,$(readers.$f),test -e $r &&) true; then rm -f $f; fi;))

# $(call gate,STEP,FORMULA) and $(call output,STEP,FORMULA): a, b and c are the prerequisites.
define gate
$(call announce,$1,$(@:.done=.bdd) = $2)
@$(RUN) bddstrm -e '$2' $(operands) $(JOB_FLAGS) $(WORK_FLAGS) -o $(@:.done=.bdd)
@: >$@; $(release)
endef

define output
$(call announce,$1,$@ = $2)
@$(RUN) bddstrm -e '$2' $(operands) $(JOB_FLAGS) $(RESULT_FLAGS) -o $(draft)
@mv $(draft) $@ || exit; $(release)
endef

# These jobs read no streams, only the circuit in network.txt.
define whole
$(call announce,$1,$@)
@$(RUN) bddbuild --job stream $(basename $(@F)) $(JOB_FLAGS) $(RESULT_FLAGS) -o $(draft)
@mv $(draft) $@
endef

define sweep
$(call announce,1,out/*.bdd level by level)
@$(RUN) bddbuild --job sweep $(JOB_FLAGS) $(RESULT_FLAGS)
endef

define slice
$(call announce,$1,slice $2 of $(SLICES))
@$(RUN) bddbuild --job slice $2 $(SLICES) $(SLICED) $(JOB_FLAGS) $(WORK_FLAGS)
@: >$@
endef

define join_slices
$(call announce,$1,$@ from its slices)
@exec $(RUN) bddjoin $(basename $(draft)).s*.bdd $(JOB_FLAGS) $(RESULT_FLAGS) -o $(draft)
@mv $(draft) $@ && rm -f $(basename $(draft)).s*.bdd
endef

# What bddbuild built in memory has no rule of its own. If it is missing, these make it again.
out/%.bdd: ; $(call whole,-)
work/n%.done:
	@$(RUN) bddbuild --job net $* $(JOB_FLAGS) $(WORK_FLAGS) -o work/n$*.bdd
	@: >$@
)make";

// These are srun's defaults, so they hold for a prefix that calls it from a script too.
constexpr std::string_view kOneTaskEach = R"make(
# Within a Slurm allocation, srun would run each job once for each of the allocation's tasks.
ifdef SLURM_JOB_ID
export SLURM_NTASKS := 1
export SLURM_NPROCS := 1
export SLURM_NNODES := 1
export SLURM_JOB_NUM_NODES := 1
export SLURM_EXACT := 1
unexport SLURM_NTASKS_PER_NODE
endif

)make";

/// "NAME WORD WORD ...", folded to fit a screen.
std::string word_list(std::string text, const std::vector<std::string>& words) {
  constexpr std::size_t kLineWidth = 96;
  std::size_t line_start = 0;
  for (const std::string& word : words) {
    if (text.size() - line_start + word.size() > kLineWidth) {
      text += " \\\n ";
      line_start = text.size() - 1;
    }
    text += ' ' + word;
  }
  return text + '\n';
}

std::string target_of(const Step& step) {
  return step.root ? layout::result(*step.root) : layout::net_stamp(step.node);
}

class Rules {
 public:
  explicit Rules(const JobPlan& plan) {
    if (plan.sweep) text_ += "\n.PHONY: sweep\nsweep: ; $(sweep)\n$(RESULTS): | sweep ;\n";
    if (!plan.tabulated.empty()) text_ += '\n';
    for (const std::size_t root : plan.tabulated) add(layout::result(root), {}, "whole");
    if (!plan.sliced.empty()) add_slices(plan);
    if (!plan.steps.empty()) add_steps(plan.steps);
    if (targets_.empty()) return;
    text_ += "\n# An interrupted make must not delete a step's target: its operands may be gone.\n";
    text_ += word_list(".PRECIOUS:", targets_);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void add(const std::string& target, const std::vector<std::string>& prerequisites,
           const std::string& recipe, const std::string& argument = "") {
    targets_.push_back(target);
    text_ += target + (prerequisites.empty() ? ":" : ": |");
    for (const std::string& prerequisite : prerequisites) text_ += ' ' + prerequisite;
    text_ += " ; $(call " + recipe + ',' + std::to_string(targets_.size());
    text_ += (argument.empty() ? "" : ",") + argument + ")\n";
  }

  void add_slices(const JobPlan& plan) {
    std::vector<std::string> numbers;
    for (const std::size_t root : plan.sliced) numbers.push_back(std::to_string(root + 1));
    text_ += "\nSLICES = " + std::to_string(plan.slices) + '\n' + word_list("SLICED =", numbers);
    std::vector<std::string> stamps;
    for (std::uint64_t slice = 1; slice <= plan.slices; ++slice) {
      stamps.push_back("work/s" + std::to_string(slice) + ".done");
      add(stamps.back(), {}, "slice", std::to_string(slice));
    }
    text_ += word_list(".PHONY: slices\nslices: |", stamps);
    for (const std::size_t root : plan.sliced) add(layout::result(root), {"slices"}, "join_slices");
  }

  void add_steps(const std::vector<Step>& steps) {
    std::map<network::Node, std::vector<std::string>> readers;
    text_ += '\n';
    for (const Step& step : steps) {
      const std::string target = target_of(step);
      std::vector<std::string> operands;
      for (const network::Node operand : step.operands) {
        operands.push_back(layout::net_stamp(operand));
        readers[operand].push_back(target);
      }
      add(target, operands, step.root ? "output" : "gate", step.formula);
    }
    text_ += '\n';
    for (const auto& [node, names] : readers) {
      if (names.size() > tuning::kMostReaders) continue;
      text_ += word_list("readers." + layout::net(node) + " =", names);
    }
  }

  std::string text_;
  std::vector<std::string> targets_;
};

/// Text that make hands on unchanged. An empty reference keeps a backslash from escaping anything.
std::string make_literal(std::string_view text, std::string_view what) {
  std::string escaped;
  for (const char c : text) {
    if (c == '\n' || c == '\r') throw Error(std::string(what) + " cannot hold a line end");
    escaped += c == '$' ? "$$" : c == '#' ? "\\#" : c == '\\' ? "\\$()" : std::string(1, c);
  }
  return escaped;
}

}  // namespace

std::string format_makefile(const JobPlan& plan, std::size_t results, const WriterOptions& options,
                            std::uint64_t work_table) {
  std::vector<std::string> files;
  for (std::size_t root = 0; root < results; ++root) files.push_back(layout::result(root));
  std::string text(kOpening);
  text +=
      "\nRESULT_FLAGS = --table " + std::to_string(options.table) + (options.may_grow ? "+" : "");
  text += options.binary ? " --binary" : "";
  text += "\nWORK_FLAGS = --table " + std::to_string(work_table) + "+ --binary";
  text += "\nSTEPS = " + std::to_string(plan.workload().steps) + '\n';
  text += word_list("RESULTS =", files);
  return text.append(kRecipes) + Rules(plan).text() + "\nendif\n";
}

std::string format_settings(const Settings& settings) {
  std::string text = "# Written by each run of bddbuild. None of it changes the results.\n";
  text += "RUN = " + make_literal(settings.run_with, "--run-with") + "\nJOB_FLAGS =";
  if (settings.job_memory) text += " --memory " + format_size(*settings.job_memory);
  if (settings.size_limit) text += " --limit " + std::to_string(*settings.size_limit);
  if (settings.disk_limit) text += " --disk " + std::to_string(*settings.disk_limit);
  text += '\n';
  if (!settings.run_with.empty()) text += kOneTaskEach;
  if (settings.tmpdir) {
    text += "export TMPDIR := " + make_literal(*settings.tmpdir, "--tmpdir") + "$()\n";
  }
  if (!settings.command_folder.empty()) {
    text += "export PATH := " + make_literal(settings.command_folder, "the path of bddbuild");
    text += ":$(value PATH)\n";
  }
  return text;
}

}  // namespace bddstream::make_build

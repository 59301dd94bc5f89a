#include <filesystem>
#include <map>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/feature_model/read.hpp"
#include "libformats/feature_model/uvl_constraint.hpp"

namespace bddstream::feature_model {
namespace uvl {
namespace {

constexpr std::size_t kDeepestImport = 100;

/// One use of a file. A model that is imported under two names is there twice.
struct Scope {
  const Source& source;
  std::string prefix;  ///< Comes before the names of its features: "" or "radio.".
  const Scope* importer = nullptr;
  std::map<std::string, std::filesystem::path> imports = {};  ///< By their names here.

  [[nodiscard]] Cursor start_of(const Block& block) const { return {source, block}; }

  /// The start of a block that may have no others below it.
  [[nodiscard]] Cursor start_of_leaf(const Block& block) const {
    if (block.children.empty()) return start_of(block);
    throw start_of(block.children[0]).error("nothing may be indented below the line above");
  }
};

std::size_t take_bound(Cursor& cursor) {
  const auto bound = parse_unsigned(cursor.peek().text);
  if (!bound) throw cursor.expected("a whole number");
  cursor.take();
  return *bound;
}

/// A group with no members yet.
Group read_group_kind(Cursor cursor, Feature parent, std::size_t members) {
  Group group{.parent = parent};
  if (cursor.accept("[")) {
    group.least = group.most = take_bound(cursor);
    if (cursor.accept("..")) group.most = cursor.accept("*") ? Group::kAny : take_bound(cursor);
    if (group.least > group.most) throw cursor.error("the lower bound is above the upper one");
    cursor.expect("]");
  } else if (cursor.accept("mandatory")) {
    group.least = members;
  } else if (cursor.accept("or")) {
    group.least = 1;
  } else if (cursor.accept("alternative")) {
    group.least = group.most = 1;
  } else if (!cursor.accept("optional")) {
    throw cursor.expected("a group: 'mandatory', 'optional', 'or', 'alternative' or '[1..2]'");
  }
  cursor.expect_end();
  if (members == 0) throw cursor.error("the group has no features indented below it");
  return group;
}

/// Moves past the type of a feature, and refuses a line that is no Boolean feature.
void skip_type(Cursor& cursor) {
  Cursor next = cursor;
  const Token& first = next.take();
  if (first.kind != Token::Kind::word) return;
  if (is_listed(first.text, "mandatory optional or alternative")) {
    throw cursor.error("expected a feature, found the group " + quote(first.text) +
                       "; a group is indented below a feature");
  }
  if (!next.at_name()) return;
  if (first.text == "Boolean") cursor = next;
  if (is_listed(first.text, "Integer Real String")) {
    throw cursor.error("a feature of the type " + quote(first.text) +
                       " is of UVL's type level; only the Boolean level is read");
  }
}

class UvlReader {
 public:
  Model read(Input& input) && {
    const Source source = read_source(input);
    Scope scope{source, ""};
    add_model(scope);
    network::NetworkBuilder gates(model_.features.size());
    std::vector<network::Signal> roots;
    roots.reserve(constraints_.size());
    for (const auto& [cursor, prefix] : constraints_) {
      roots.push_back(read_constraint(cursor, prefix, model_.features, gates));
    }
    model_.constraints = gates.finish(roots);
    return std::move(model_);
  }

 private:
  /// Adds a file's tree and constraints, and returns its root.
  Feature add_model(Scope& scope) {
    const Block* root = nullptr;
    for (const Block& section : scope.source.sections) {
      Cursor cursor = scope.start_of(section);
      if (cursor.accept("namespace")) {
        cursor.take_reference();
        std::ignore = scope.start_of_leaf(section);
      } else if (cursor.accept("imports")) {
        for (const Block& line : section.children) add_import(scope.start_of_leaf(line), scope);
      } else if (cursor.accept("constraints")) {
        for (const Block& line : section.children) add_constraint_line(line, scope);
      } else if (cursor.accept("features")) {
        for (const Block& line : section.children) {
          if (std::exchange(root, &line) == nullptr) continue;
          throw scope.start_of(line).error("a second root; a model has only one");
        }
      } else if (!cursor.accept("include")) {  // Only the levels that a model uses matter.
        throw cursor.expected("'namespace', 'include', 'imports', 'features' or 'constraints'");
      }
      cursor.expect_end();
    }
    if (root == nullptr) throw error_at_line(scope.source.name, 1, "the model has no features");
    return add_subtree(*root, scope);
  }

  void add_constraint_line(const Block& line, const Scope& scope) {
    Cursor cursor = scope.start_of_leaf(line);
    add_constraint(cursor, scope);
    cursor.expect_end();
  }

  /// Constraints are read once all features are known.
  void add_constraint(Cursor& cursor, const Scope& scope) {
    constraints_.emplace_back(cursor.take_item(), scope.prefix);
  }

  /// `parts.radio as fm` makes the file parts/radio.uvl known as fm.
  static void add_import(Cursor cursor, Scope& scope) {
    const Cursor start = cursor;
    const std::vector<std::string> parts = cursor.take_reference();
    const std::string alias = dotted(cursor.accept("as") ? cursor.take_reference() : parts);
    cursor.expect_end();
    std::filesystem::path path = std::filesystem::path(scope.source.name).parent_path();
    for (const std::string& part : parts) {
      if (part.empty() || part.find_first_of("/.") != std::string::npos) {
        throw start.error(
            "a model is imported from its importer's folder or below, with dots "
            "between the names of folders");
      }
      path /= part;
    }
    if (!scope.imports.try_emplace(alias, path += ".uvl").second) {
      throw start.error(quote(alias) + " is the name of two imports");
    }
  }

  Feature add_subtree(const Block& block, const Scope& scope) {
    throw_if_stop_requested();
    Cursor cursor = scope.start_of(block);
    skip_type(cursor);
    const Feature feature = add_feature(cursor, scope);
    if (cursor.at("cardinality")) {
      throw cursor.error(
          "a feature cardinality, which makes copies of a feature, is beyond "
          "UVL's Boolean level; only that level is read");
    }
    if (cursor.at("{")) read_attributes(cursor, scope);
    if (cursor.at_name()) throw cursor.error("a name with spaces needs double quotes");
    cursor.expect_end();
    for (const Block& line : block.children) {
      Group group = read_group_kind(scope.start_of(line), feature, line.children.size());
      for (const Block& member : line.children) group.members.push_back(add_subtree(member, scope));
      model_.groups.push_back(std::move(group));
    }
    return feature;
  }

  /// A name with a dot is the root of an imported model, and brings in all of that model.
  Feature add_feature(Cursor& cursor, const Scope& scope) {
    const Cursor start = cursor;
    const std::vector<std::string> parts = cursor.take_reference();
    if (parts.size() == 1) {
      try {
        return model_.features.add(scope.prefix + parts[0]);
      } catch (const Error& error) {
        throw start.error(error.what());
      }
    }
    const std::string alias = dotted(std::span(parts).first(parts.size() - 1));
    Scope imported{imported_source(alias, scope, start), scope.prefix + alias + '.', &scope};
    const Feature root = add_model(imported);
    if (model_.features.name(root) == scope.prefix + dotted(parts)) return root;
    throw start.error(quote(parts.back()) + " is not the root of " + imported.source.name);
  }

  const Source& imported_source(const std::string& alias, const Scope& scope, const Cursor& use) {
    const auto found = scope.imports.find(alias);
    if (found == scope.imports.end()) {
      throw use.error(quote(alias) + " is not imported; a name with a dot needs double quotes");
    }
    const std::string path = found->second;
    std::size_t depth = 0;
    for (const Scope* outer = &scope; outer != nullptr; outer = outer->importer) {
      if (outer->source.name == path) throw use.error(quote(path) + " imports itself");
      if (++depth < kDeepestImport) continue;
      throw use.error(over_limit(kDeepestImport, "nested imports"));
    }
    if (const auto known = imported_.find(path); known != imported_.end()) return known->second;
    if (!std::filesystem::is_regular_file(path)) {
      throw use.error("the imported model " + quote(path) + " is not there");
    }
    Input input = Input::open(path);
    return imported_.emplace(path, read_source(input)).first->second;
  }

  /// Of all attributes, only `constraint` and `constraints` bear on the products.
  void read_attributes(Cursor& cursor, const Scope& scope) {
    cursor.expect("{");
    while (!cursor.accept("}")) {
      if (cursor.accept("constraint")) {
        add_constraint(cursor, scope);
      } else if (cursor.accept("constraints")) {
        cursor.expect("[");
        for (; !cursor.accept("]"); cursor.accept(",")) add_constraint(cursor, scope);
      } else {
        cursor.take_reference();
        cursor.at("{") ? read_attributes(cursor, scope) : skip_value(cursor);
      }
      if (!cursor.at("}")) cursor.expect(",");
    }
  }

  /// A missing comma must not make a constraint pass for part of the value before it.
  static void skip_value(Cursor& cursor) {
    Cursor value = cursor.take_item();
    if (value.skip_to("constraint constraints")) throw value.expected("','");
  }

  Model model_;
  std::map<std::string, Source> imported_;
  std::vector<std::pair<Cursor, std::string>> constraints_;  // With the prefix of their names.
};

}  // namespace
}  // namespace uvl

Model read_uvl(Input& input) {
  return uvl::UvlReader().read(input);
}

}  // namespace bddstream::feature_model

// The names of a COLLADA file's nodes, which Assimp knows by their ids.
#pragma once

#include <assimp/scene.h>

#include <functional>
#include <map>
#include <string>

#include <pugixml.hpp>

namespace pluck::scenes {

class ColladaNames {
public:
    /// Gives a sid to each node that has only a name. The document must have passed its check of
    /// depth, and outlive this.
    explicit ColladaNames(pugi::xml_node root) { visit(root); }

    /// A node's name, else its id, else those of the nearest node above it. A library's node goes
    /// by the node that places it, if that holds nothing else.
    std::string operator()(const aiNode& node) const;

private:
    void visit(pugi::xml_node element);
    pugi::xml_node element_of(const aiNode& node) const;

    std::map<std::string, pugi::xml_node, std::less<>> nodes_;
};

}  // namespace pluck::scenes

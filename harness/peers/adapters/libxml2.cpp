// libxml2 as a peer of labelmark.

#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <regex>

#include "protocol.hpp"

namespace {

// HUGE lifts the limits on depth and on the length of a text.
constexpr int kParseOptions =
    XML_PARSE_HUGE | XML_PARSE_COMPACT | XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING;

template <typename T, void (*Free)(T*)>
struct Deleter {
    void operator()(T* pointer) const { Free(pointer); }
};

template <typename T, void (*Free)(T*)>
using Owned = std::unique_ptr<T, Deleter<T, Free>>;

using Microseconds = std::chrono::duration<double, std::micro>;

const xmlChar* utf8(const std::string& text) {
    return reinterpret_cast<const xmlChar*>(text.c_str());
}

std::string text(const xmlChar* characters) {
    return characters ? reinterpret_cast<const char*>(characters) : "";
}

std::string last_error() {
    const xmlError* error = xmlGetLastError();
    std::string message = error && error->message ? error->message : "failed";
    return message.erase(message.find_last_not_of('\n') + 1);
}

// The next node in document order, attributes and the inside of the DTD aside.
xmlNode* next(xmlNode* node) {
    xmlNode* found = node->type == XML_DTD_NODE ? nullptr : node->children;
    for (; !found && node; node = node->parent) found = node->next;
    return found;
}

class Libxml2 final : public peer::Engine {
    peer::Fields describe() override {
        int number = std::stoi(xmlParserVersion);
        return {"libxml2 " + std::to_string(number / 10000) + "." +
                std::to_string(number / 100 % 100) + "." + std::to_string(number % 100)};
    }

    void unload() override {
        query_.reset();
        context_.reset();
        document_.reset();
    }

    void load(const std::string& path) override {
        document_.reset(xmlReadFile(path.c_str(), nullptr, kParseOptions));
        if (!document_) throw std::runtime_error(last_error());
        // Makes sorting a node set fast. libxslt does the same.
        xmlXPathOrderDocElems(document_.get());
    }

    void walk(peer::Census& census) override {
        for (xmlNode* node = root(); node; node = next(node)) {
            if (node->type != XML_DTD_NODE) census.visit(node);
            if (node->type != XML_ELEMENT_NODE) continue;
            for (xmlAttr* at = node->properties; at; at = at->next) census.visit(at);
        }
    }

    xmlNode* root() const { return reinterpret_cast<xmlNode*>(document_.get()); }

    // With numbered elements, libxml2 sorts a text node or comment that follows an element before
    // that element's descendants. A query that may select such nodes runs without the numbers.
    void number_elements_for(const std::string& xpath) {
        static const std::regex other_kinds(R"((node|text|comment|instruction)\s*\(|//\s*\.)");
        if (!std::regex_search(xpath, other_kinds)) {
            xmlXPathOrderDocElems(document_.get());
            return;
        }
        for (xmlNode* node = root(); node; node = next(node)) {
            if (node->type == XML_ELEMENT_NODE) node->content = nullptr;
        }
    }

    void prepare(const peer::Query& query) override {
        number_elements_for(query.xpath);
        context_.reset(xmlXPathNewContext(document_.get()));
        // A pool of spare objects, as libxslt has. It holds no results.
        xmlXPathContextSetCache(context_.get(), 1, -1, 0);
        for (const auto& [prefix, uri] : query.namespaces) {
            xmlXPathRegisterNs(context_.get(), utf8(prefix), utf8(uri));
        }
        for (const auto& [name, value] : query.variables) bind(name, value);
        query_.reset(xmlXPathCtxtCompile(context_.get(), utf8(query.xpath)));
        if (!query_) throw peer::Unsupported(last_error());
        if (query.xpath.find_first_of("[(@") == std::string::npos) choose_evaluator(query.xpath);
    }

    // libxml2 2.9 gives a plain path to a streaming matcher, which reads the whole document, and
    // the same path in parentheses to its general evaluator, which reads only what the steps
    // reach but removes duplicates in quadratic time. Either can be far slower, so both are tried.
    void choose_evaluator(const std::string& xpath) {
        Owned<xmlXPathCompExpr, xmlXPathFreeCompExpr> general(
            xmlXPathCtxtCompile(context_.get(), utf8("(" + xpath + ")")));
        if (!general) return;
        Microseconds streaming = least_time(query_.get());
        if (finishes(general.get(), 2 * streaming + std::chrono::milliseconds(10)) &&
            least_time(general.get()) < streaming) {
            query_ = std::move(general);
        }
    }

    Microseconds least_time(xmlXPathCompExpr* query) {
        Microseconds least = Microseconds::max();
        for (int attempt = 0; attempt < 3; ++attempt) {
            auto start = std::chrono::steady_clock::now();
            xmlXPathFreeObject(run(query));
            least = std::min<Microseconds>(least, std::chrono::steady_clock::now() - start);
        }
        return least;
    }

    // An evaluation cannot be interrupted, so a child makes it, and dies when its time is up.
    bool finishes(xmlXPathCompExpr* query, Microseconds limit) {
        pid_t child = fork();
        if (child == 0) {
            auto whole = static_cast<long long>(limit.count());
            itimerval timer{};
            timer.it_value.tv_sec = whole / 1000000;
            timer.it_value.tv_usec = whole % 1000000;
            setitimer(ITIMER_VIRTUAL, &timer, nullptr);
            _exit(run(query) ? 0 : 1);
        }
        int status = 0;
        return child > 0 && waitpid(child, &status, 0) == child && status == 0;
    }

    xmlXPathObject* run(xmlXPathCompExpr* query) {
        context_->node = root();
        context_->contextSize = context_->proximityPosition = 1;
        return xmlXPathCompiledEval(query, context_.get());
    }

    void bind(const std::string& name, const std::string& value) {
        std::size_t colon = name.find(':');
        const xmlChar* uri = colon == std::string::npos
                                 ? nullptr
                                 : xmlXPathNsLookup(context_.get(), utf8(name.substr(0, colon)));
        std::string local = uri ? name.substr(colon + 1) : name;
        xmlXPathRegisterVariableNS(context_.get(), utf8(local), uri, xmlXPathNewString(utf8(value)));
    }

    void evaluate() override {
        if (!query_) throw std::runtime_error("no query");
        value_.reset(run(query_.get()));
        if (!value_) throw std::runtime_error(last_error());
    }

    void discard() override { value_.reset(); }

    peer::Fields answer() override {
        switch (value_ ? value_->type : XPATH_UNDEFINED) {
            case XPATH_NODESET: return nodes(members(value_->nodesetval));
            case XPATH_NUMBER: return number(value_->floatval);
            case XPATH_BOOLEAN: return boolean(value_->boolval);
            case XPATH_STRING: return string(text(value_->stringval));
            default: throw std::runtime_error("no answer");
        }
    }

    static std::vector<peer::Member> members(const xmlNodeSet* set) {
        std::vector<peer::Member> members;
        for (int index = 0; set && index < set->nodeNr; ++index) {
            const xmlNode* node = set->nodeTab[index];
            if (node->type == XML_NAMESPACE_DECL) {
                // In a node set, a namespace's `next` is its element.
                auto* binding = reinterpret_cast<const xmlNs*>(node);
                members.push_back({binding->next, ":" + text(binding->prefix)});
            } else {
                members.push_back({node, ""});
            }
        }
        return members;
    }

    Owned<xmlDoc, xmlFreeDoc> document_;
    Owned<xmlXPathContext, xmlXPathFreeContext> context_;
    Owned<xmlXPathCompExpr, xmlXPathFreeCompExpr> query_;
    Owned<xmlXPathObject, xmlXPathFreeObject> value_;
};

}  // namespace

int main() {
    xmlInitParser();
    Libxml2 engine;
    peer::serve(engine);
}

// C++ with virtual calls: builds expression trees, differentiates, simplifies, evaluates and prints them.
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "workload.h"

namespace algebra {

class Expression;
using Tree = std::shared_ptr<const Expression>;
using Values = std::vector<uint32_t>;

// Arithmetic is modulo 2^32.
class Expression {
public:
    virtual ~Expression() = default;
    virtual uint32_t evaluate(const Values &values) const = 0;
    virtual Tree derivative(int variable) const = 0;
    virtual void print(std::string &out) const = 0;
    virtual bool is(uint32_t) const { return false; }
};

Tree number(uint32_t value);
Tree operator+(Tree a, Tree b);
Tree operator-(Tree a, Tree b);
Tree operator*(Tree a, Tree b);

class Number : public Expression {
    uint32_t value;

public:
    explicit Number(uint32_t value) : value(value) {}
    uint32_t evaluate(const Values &) const override { return value; }
    Tree derivative(int) const override { return number(0); }
    void print(std::string &out) const override { out += std::to_string(value); }
    bool is(uint32_t other) const override { return value == other; }
};

class Variable : public Expression {
    int index;

public:
    explicit Variable(int index) : index(index) {}
    uint32_t evaluate(const Values &values) const override { return values.at(index); }
    Tree derivative(int variable) const override { return number(variable == index); }
    void print(std::string &out) const override { out += char('w' + index); }
};

class Square : public Expression {
    Tree base;

public:
    explicit Square(Tree base) : base(std::move(base)) {}
    uint32_t evaluate(const Values &values) const override {
        uint32_t value = base->evaluate(values);
        return value * value;
    }
    Tree derivative(int variable) const override { return number(2) * base * base->derivative(variable); }
    void print(std::string &out) const override {
        base->print(out);
        out += "^2";
    }
};

class Binary : public Expression {
protected:
    Tree left, right;
    virtual const char *symbol() const = 0;

public:
    Binary(Tree left, Tree right) : left(std::move(left)), right(std::move(right)) {}
    void print(std::string &out) const override {
        left->print(out += '(');
        right->print(out += symbol());
        out += ')';
    }
};

struct Sum : Binary {
    using Binary::Binary;
    const char *symbol() const override { return " + "; }
    uint32_t evaluate(const Values &values) const override { return left->evaluate(values) + right->evaluate(values); }
    Tree derivative(int variable) const override { return left->derivative(variable) + right->derivative(variable); }
};

struct Difference : Binary {
    using Binary::Binary;
    const char *symbol() const override { return " - "; }
    uint32_t evaluate(const Values &values) const override { return left->evaluate(values) - right->evaluate(values); }
    Tree derivative(int variable) const override { return left->derivative(variable) - right->derivative(variable); }
};

struct Product : Binary {
    using Binary::Binary;
    const char *symbol() const override { return " * "; }
    uint32_t evaluate(const Values &values) const override { return left->evaluate(values) * right->evaluate(values); }
    Tree derivative(int variable) const override {
        return left->derivative(variable) * right + left * right->derivative(variable);
    }
};

Tree number(uint32_t value) { return std::make_shared<Number>(value); }

Tree operator+(Tree a, Tree b) { return a->is(0) ? b : b->is(0) ? a : std::make_shared<Sum>(a, b); }

Tree operator-(Tree a, Tree b) { return b->is(0) ? a : std::make_shared<Difference>(a, b); }

Tree operator*(Tree a, Tree b) {
    return a->is(0) || b->is(1) ? a : b->is(0) || a->is(1) ? b : std::make_shared<Product>(a, b);
}

constexpr int VARIABLES = 4;

Tree random_tree(int depth) {
    uint32_t choice = next_random();
    if (depth == 0 && choice % 3 == 0) return number(choice % 100);
    if (depth == 0) return std::make_shared<Variable>(choice % VARIABLES);
    Tree left = random_tree(depth - 1);
    if (choice % 8 == 0) return std::make_shared<Square>(left);
    Tree right = random_tree(depth - 1);
    return choice % 8 < 4 ? left + right : choice % 8 < 6 ? left - right : left * right;
}

}  // namespace algebra

int main(int argc, char **argv) {
    using namespace algebra;
    std::map<size_t, unsigned> lengths;
    uint32_t checksum = 0;
    for (int round = 10 * size_argument(argc, argv); round > 0; round--) {
        Tree function = random_tree(7);
        std::vector<Tree> gradient;
        for (int variable = 0; variable < VARIABLES; variable++) gradient.push_back(function->derivative(variable));
        for (int point = 0; point < 20; point++) {
            Values values(VARIABLES);
            for (uint32_t &value : values) value = next_random();
            for (const Tree &slope : gradient) checksum = mix(checksum, slope->evaluate(values));
        }
        std::string text;
        gradient.front()->print(text);
        checksum = mix_text(checksum, text.c_str());
        lengths[text.size()]++;
    }
    printf("%zu lengths, checksum %08x\n", lengths.size(), checksum);
    return 0;
}

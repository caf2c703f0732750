// Exceptions that pass destructors, are thrown again, and come from a virtual call.
#include "state.h"

struct Guard {
    int slot;
    ~Guard();
};

Guard::~Guard()
{
    cells[slot]++;
}

struct Check {
    virtual int test(int n);
};

int Check::test(int n)
{
    total += n;
    if (n % 3 != 1) {
        throw n;
    }
    return n;
}

APART static int guarded(Check &check, int n)
{
    Guard guard = {n & 3};
    int result = check.test(n);
    return result + 1;
}

APART static int picky(Check &check, int n)
{
    try {
        total += guarded(check, n);
    } catch (int thrown) {
        total *= 2;
        if (thrown == 2) {
            throw;
        }
    }
    return n;
}

int main()
{
    total = 1;
    for (int i = 0; i < 3; i++) {
        try {
            Check check = Check();
            cells[3] += picky(check, i);
        } catch (int thrown) {
            total += thrown;
        }
    }
    return total % 100;
}

/* An order book in an in-memory SQLite database: inserts, indexes, joins, sorts, updates and deletes. */
#include "sqlite3.h"
#include "workload.h"

enum { CUSTOMERS = 500, PRODUCTS = 200, ORDERS = 4000 };

static sqlite3 *db;
static uint32_t checksum;
static unsigned rows;

static int take_row(void *unused, int count, char **values, char **names) {
    for (int i = 0; i < count; i++) checksum = mix_text(checksum, values[i] ? values[i] : "null");
    rows++;
    return 0;
}

static void execute(const char *sql) {
    if (sqlite3_exec(db, sql, take_row, NULL, NULL) != SQLITE_OK) fail(sqlite3_errmsg(db));
}

/* Inserts rows of an id, a text and three numbers below the given bounds. */
static void fill(const char *sql, int count, const uint32_t bounds[3]) {
    sqlite3_stmt *insert;
    if (sqlite3_prepare_v2(db, sql, -1, &insert, NULL) != SQLITE_OK) fail(sqlite3_errmsg(db));
    for (int id = 0; id < count; id++) {
        char text[24];
        make_text(text, sizeof text);
        sqlite3_bind_int(insert, 1, id);
        sqlite3_bind_text(insert, 2, text, sizeof text, SQLITE_TRANSIENT);
        for (int i = 0; i < 3; i++) sqlite3_bind_int(insert, 3 + i, next_random() % bounds[i]);
        if (sqlite3_step(insert) != SQLITE_DONE) fail(sqlite3_errmsg(db));
        sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
}

static void run_round(void) {
    if (sqlite3_open(":memory:", &db) != SQLITE_OK) fail("cannot open the database");
    execute("PRAGMA temp_store = MEMORY;"
            "CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT, region INT, age INT, credit INT);"
            "CREATE TABLE product(id INTEGER PRIMARY KEY, name TEXT, kind INT, price INT, stock INT);"
            "CREATE TABLE sale(id INTEGER PRIMARY KEY, note TEXT, customer INT, product INT, amount INT);"
            "CREATE INDEX sale_by_customer ON sale(customer);"
            "BEGIN");
    fill("INSERT INTO customer VALUES(?, ?, ?, ?, ?)", CUSTOMERS, (uint32_t[]){12, 90, 10000});
    fill("INSERT INTO product VALUES(?, ?, ?, ?, ?)", PRODUCTS, (uint32_t[]){20, 5000, 300});
    fill("INSERT INTO sale VALUES(?, ?, ?, ?, ?)", ORDERS, (uint32_t[]){CUSTOMERS, PRODUCTS, 25});
    execute("COMMIT; CREATE INDEX sale_by_product ON sale(product, amount)");
    execute("SELECT c.region, p.kind, count(*), sum(s.amount * p.price), round(avg(c.age), 2) FROM sale s"
            " JOIN customer c ON c.id = s.customer JOIN product p ON p.id = s.product GROUP BY 1, 2 ORDER BY 4, 1, 2");
    execute("SELECT id, upper(note) FROM sale WHERE note LIKE '%ing%' OR amount > 20 ORDER BY note DESC, id");
    execute("SELECT name, (SELECT max(amount) FROM sale WHERE customer = c.id) FROM customer c ORDER BY name, id");
    execute("SELECT id, rank() OVER (PARTITION BY kind ORDER BY price) FROM product ORDER BY id");
    execute("UPDATE sale SET amount = amount + 1, note = substr(note, 3) WHERE product % 3 = 0;"
            "DELETE FROM sale WHERE customer IN (SELECT id FROM customer WHERE credit < 2500);"
            "SELECT count(DISTINCT note), sum(amount) FROM sale");
    sqlite3_close(db);
}

int main(int argc, char **argv) {
    for (int round = size_argument(argc, argv); round > 0; round--) run_round();
    printf("%u rows, checksum %08x\n", rows, checksum);
    return 0;
}

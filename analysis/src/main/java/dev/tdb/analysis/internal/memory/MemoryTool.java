package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.check.Checker;
import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.check.Tool;

/** Finds heap errors, uses of uninitialised values, leaks and porting faults. */
public final class MemoryTool implements Tool {
    private final StackOrigins stackOrigins = new StackOrigins();
    private final Givers givers = new Givers();
    private final SystemCallTable calls = new SystemCallTable();

    @Override
    public String title() {
        return "memory checker";
    }

    @Override
    public String suppressionName() {
        return "Memcheck";
    }

    @Override
    public boolean isReusable() {
        return true;
    }

    @Override
    public Checker open(Subject subject) {
        return new MemoryChecker(subject, stackOrigins, givers, calls);
    }
}

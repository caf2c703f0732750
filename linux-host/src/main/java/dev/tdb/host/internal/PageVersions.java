package dev.tdb.host.internal;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which pages of mapped files the journal remembers: those that the guest touches, and for a debugger's sake
 * small mappings and what the guest is about to overwrite.
 */
final class PageVersions {
    /** A file's first mapping is remembered whole if it is no larger. */
    private static final long SMALL_MAPPING = 256 << 10;
    /** The most that is remembered, untouched, of what one call overwrites or cuts off. */
    private static final long MAX_PRESERVED = 16 << 20;
    /** With no history, this much is kept so that a page that is mapped again need not be recorded again. */
    private static final long MAX_IDLE = 32 << 20;

    private final Journal journal;
    private final PageLog log;

    PageVersions(Journal journal) {
        this.journal = journal;
        this.log = journal.pages();
    }

    @Nullable
    PageVersion at(FileId file, long offset, long moment) {
        return log.at(file, offset, moment);
    }

    /** The version for a file's epoch. A recording has it before its next entry if the guest touched the page. */
    @Nullable
    PageVersion find(CachedFile file, long offset) {
        boolean more = journal.isRecorded() && journal.hasMore();
        PageVersion version = log.at(file.id(), offset, file.epoch());
        while (version == null && more) {
            more = journal.readAhead();
            version = log.at(file.id(), offset, file.epoch());
        }
        return version;
    }

    PageVersion add(FileId file, long offset, long moment, byte[] bytes) {
        PageVersion version = new PageVersion(file, offset, moment, bytes);
        journal.append(version);
        return version;
    }

    /** Lets go of the bytes of a version that has just been added, if only a recording needed them. */
    void economize(PageVersion version) {
        if (!journal.isKeeping() && log.bytes() > MAX_IDLE) {
            version.forget();
        }
    }

    /** Gives a page that the guest has never touched a first version, which then holds for all of the past. */
    @Nullable
    PageVersion look(CachedFile file, long offset) {
        byte[] bytes = journal.isRecorded() || log.at(file.id(), offset, 0) != null ? null : file.look(offset);
        return bytes == null ? null : add(file.id(), offset, log.of(file.id()).since, bytes);
    }

    void mapped(CachedFile file, long offset, long length) {
        PageLog.Pages pages = log.of(file.id());
        boolean first = pages.end == 0;
        pages.since = first ? file.epoch() : pages.since;
        pages.start = Math.min(pages.start, offset);
        pages.end = Math.max(pages.end, offset + length);
        pages.mappedUntil = Long.MAX_VALUE;
        if (first && length <= SMALL_MAPPING) {
            preserve(file.id(), file, file.handle(), offset, offset + length);
        }
    }

    void unmapped(CachedFile file) {
        PageLog.Pages pages = log.of(file.id());
        pages.mappedUntil = journal.now();
        for (CachedPage page : file.pages()) {
            if (page.hasStores()) {
                pages.outdated.add(page.offset());
            }
        }
    }

    /** Remembers the pages of a range that have been mapped and have no version yet. */
    void preserve(FileId file, @Nullable CachedFile cached, int handle, long start, long end) {
        PageLog.Pages pages = log.find(file);
        if (pages == null || pages.start >= pages.end) {
            return;
        }
        long first = PageLog.pageDown(Math.max(start, pages.start));
        for (long offset = first;
                offset < Math.min(end, pages.end) && offset - first < MAX_PRESERVED;
                offset += PAGE_SIZE) {
            if (!pages.versions.containsKey(offset) && (cached == null || cached.find(offset) == null)) {
                byte[] bytes = read(file, handle, "", offset);
                if (bytes == null || bytes.length == 0) {
                    break;
                }
                economize(add(file, offset, pages.since, bytes));
            }
        }
    }

    /** Notes that the guest has changed a range. */
    void outdate(FileId file, long start, long end) {
        PageLog.Pages pages = log.find(file);
        if (pages != null && start == OutsideHandles.AT_END && !pages.versions.isEmpty()) {
            pages.outdated.add(pages.versions.lastKey());
        } else if (pages != null && start < end) {
            pages.outdated.addAll(
                    pages.versions.subMap(PageLog.pageDown(start), end).keySet());
        }
    }

    /** Gives the outdated pages of a file versions for the epoch that has just begun. */
    void update(CachedFile file) {
        PageLog.Pages pages = log.find(file.id());
        while (pages != null && !pages.outdated.isEmpty()) {
            long offset = pages.outdated.removeFirst();
            PageVersion last = log.at(file.id(), offset, Long.MAX_VALUE);
            byte[] bytes = file.look(offset);
            if (bytes != null && (last == null || last.isForgotten() || !Arrays.equals(last.bytes(), bytes))) {
                economize(add(file.id(), offset, file.epoch(), bytes));
            }
        }
    }

    byte @Nullable [] read(FileId file, int handle, String path, long offset) {
        Request request = Request.of(HostOp.READ_PAGE, path, handle, offset, PAGE_SIZE, file.device(), file.inode());
        Reply reply = journal.performUnlogged(request);
        return reply.value() < 0 ? null : reply.data();
    }
}

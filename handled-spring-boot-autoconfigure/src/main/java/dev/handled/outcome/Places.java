package dev.handled.outcome;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The places that one log entry prints. A place is an exception's type and frames. */
final class Places {

    private final Set<Long> printed = new HashSet<>();

    /** Links whose place is printed. Many errors may share one, and none of them searches it again. */
    private final Set<Throwable> known = Printable.identitySet();

    /** Notes that the error's trace is in the entry, and returns whether that adds a place. */
    boolean add(Throwable error) {
        boolean added = false;
        for (Throwable link : Printable.printedOf(error)) {
            added |= printed.add(Traces.placeOf(link));
        }
        return added;
    }

    /**
     * Returns what to put in the entry for this error, and notes it: null where it has no new place, else the error. Where
     * its trace ends before any new place, the link that has one stands in.
     */
    @Nullable
    Throwable addIfNew(Throwable error) {
        List<Throwable> news = Printable.shownBy(error, Traces.MOST_LINKS, known::add).stream()
                .filter(link -> !printed.contains(Traces.placeOf(link)))
                .toList();
        if (news.isEmpty()) {
            return null;
        }
        news.forEach(known::remove);
        if (add(error)) {
            return error;
        }
        add(news.get(0));
        return news.get(0);
    }
}

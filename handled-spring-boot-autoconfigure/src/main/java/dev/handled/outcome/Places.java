package dev.handled.outcome;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;

/** Sums up the types and frames in the traces of several exceptions. What they share is not read again for each. */
final class Places {

    private final Set<Object> read = Printable.identitySet();
    private final IdentityHashMap<Throwable, Set<Long>> shared = new IdentityHashMap<>();

    Set<Long> in(Throwable error) {
        Set<Long> places = new HashSet<>();
        Set<Object> own = Printable.identitySet();
        Printable.shownBy(error, Traces.MOST_LINKS, link -> own.add(link) && add(link, places));
        return places;
    }

    /** Returns whether what is behind the link is still to be added. */
    private boolean add(Throwable link, Set<Long> places) {
        if (read.add(link)) {
            places.add(Traces.placeOf(link));
            return true;
        }
        places.addAll(shared.computeIfAbsent(link, again -> new Places().in(again)));
        return false;
    }
}

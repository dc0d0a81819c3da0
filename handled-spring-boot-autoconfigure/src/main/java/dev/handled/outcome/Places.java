package dev.handled.outcome;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;

/** Sums up the types and frames in the traces of several exceptions. What they share is not read again for each. */
final class Places {

    private final Set<Object> read = Printable.identitySet();
    private final IdentityHashMap<Throwable, Set<Long>> shared = new IdentityHashMap<>();
    private int reread;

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
        places.addAll(shared.computeIfAbsent(link, this::readAgain));
        return false;
    }

    /**
     * Shared links may hold each other, as attempts do that each suppress the last. To read all behind each of them is
     * quadratic, so past a limit only its causes count.
     */
    private Set<Long> readAgain(Throwable link) {
        if (reread >= Traces.MOST_LINKS) {
            return new HashSet<>(Printable.placesOf(link));
        }
        Places fresh = new Places();
        Set<Long> places = fresh.in(link);
        reread += fresh.read.size();
        return places;
    }
}

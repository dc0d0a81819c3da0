package dev.handled;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a note for each link of a walk, by identity. Most errors have a few links, which are found faster than hashed. */
final class Visited {

    private static final int FEW = 4;

    private final Object[] linksAndNotes = new Object[2 * FEW];
    private int filled;
    private @Nullable IdentityHashMap<Object, Object> further;

    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object noteFor(Object link) {
        for (int i = 0; i < filled; i += 2) {
            if (linksAndNotes[i] == link) {
                return linksAndNotes[i + 1];
            }
        }
        return further != null ? further.get(link) : null;
    }

    void add(Object link, Object note) {
        if (filled < linksAndNotes.length) {
            linksAndNotes[filled++] = link;
            linksAndNotes[filled++] = note;
            return;
        }
        if (further == null) {
            further = new IdentityHashMap<>();
        }
        further.put(link, note);
    }
}

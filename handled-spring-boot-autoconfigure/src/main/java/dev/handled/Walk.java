package dev.handled;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one traversal behind every lookup. Each method returns the answer that ended the walk, or null to go on. */
final class Walk {

    /** Comes first among an error type's handles where the type answers for itself. It spares two slow type checks. */
    private static final int SPEAKS = -1;

    /** Up to this many links, a cycle shows by comparing with the two before, and nothing need be counted. */
    private static final int SHORT = 3;

    private final Registration[] handles;

    // The cached values are plain arrays that live in the class they describe, so they pin no class loader.
    private final ClassValue<int[]> byError = new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> type) {
            boolean speaks = Handleable.class.isAssignableFrom(type) || Handle.class.isAssignableFrom(type);
            return IntStream.range(SPEAKS, handles.length)
                    .filter(i ->
                            i == SPEAKS ? speaks : handles[i].source.errorType().isAssignableFrom(type))
                    .toArray();
        }
    };

    private final ClassValue<boolean[]> byProperty = new ClassValue<>() {
        @Override
        protected boolean[] computeValue(Class<?> type) {
            boolean[] asked = new boolean[handles.length];
            for (int i = 0; i < asked.length; i++) {
                asked[i] = handles[i].mayAnswer(type);
            }
            return asked;
        }
    };

    /** Every response asks about the same immutable list of properties. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Memo(WeakReference<List<Class<?>>> properties, boolean[] asked) {}

    private volatile @Nullable Memo last;

    Walk(List<Registration> handles) {
        this.handles = handles.toArray(Registration[]::new);
    }

    List<HandleSource> sources() {
        return Arrays.stream(handles).map(handle -> handle.source).toList();
    }

    /** Marks the handles that may answer for a property. The array is shared: do not change it. */
    boolean[] handlesOf(Class<?> property) {
        return byProperty.get(property);
    }

    @SuppressWarnings("ReferenceEquality")
    boolean[] handlesOf(List<Class<?>> properties) {
        Memo memo = last;
        if (memo != null && memo.properties().get() == properties) {
            return memo.asked();
        }
        boolean[] asked = new boolean[handles.length];
        for (Class<?> property : properties) {
            boolean[] more = handlesOf(property);
            for (int i = 0; i < asked.length; i++) {
                asked[i] |= more[i];
            }
        }
        last = new Memo(new WeakReference<>(properties), asked);
        return asked;
    }

    /** Visits an error and its causes. The trail stays null, and nothing is allocated, until the chain branches. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object chain(Object start, boolean member, Class<?> wanted, boolean[] asked, @Nullable Trail trail) {
        int length = Links.LIMIT;
        int visited = 0;
        Object previous = null;
        for (Object link = start; link != null; previous = link, link = Links.cause(link)) {
            if (trail == null && visited == SHORT) {
                length = Links.chainLength(start);
            }
            boolean repeated = visited > 0 && (link == start || link == previous || visited >= length);
            if (trail != null ? !trail.enter(link, member && visited == 0) : repeated) {
                break;
            }
            visited++;
            if (ends(link, wanted, HandleSource.ITSELF, trail)) {
                return link;
            }
            Collection<?> members =
                    link instanceof Throwable || !(link instanceof Collection<?> errors) ? null : errors;
            for (int index : byError.get(link.getClass())) {
                Object found = null;
                if (index == SPEAKS) {
                    List<?> listed = link instanceof Handleable holder ? Links.properties(holder) : List.of();
                    if (link instanceof Handle || nests(listed)) {
                        trail = Trail.orAfter(trail, start, visited);
                    }
                    found = inside(link, listed, link, HandleSource.ITSELF, wanted, asked, trail);
                    members = membersAmong(listed);
                } else if (asked[index]) {
                    Registration handle = handles[index];
                    Object value = handle.ask((Throwable) link);
                    if (value != null && ends(value, wanted, handle.source, trail)) {
                        return value;
                    }
                    if (members == null && value instanceof Aggregate aggregate) {
                        members = aggregate.members();
                    } else if (handle.composes && value instanceof Handleable) {
                        trail = Trail.orAfter(trail, start, visited);
                        found = bundle(value, link, handle.source, wanted, asked, trail);
                    }
                }
                if (found != null) {
                    return found;
                }
            }
            if (members != null) {
                trail = Trail.orAfter(trail, start, visited);
                Object found = members(members, wanted, asked, trail);
                if (found != null) {
                    return found;
                }
            }
        }
        if (trail != null) {
            trail.leave(visited);
        }
        return null;
    }

    private @Nullable Object members(Collection<?> members, Class<?> wanted, boolean[] asked, Trail trail) {
        for (Object member : members) {
            Object found = member == null ? null : chain(member, true, wanted, asked, trail);
            if (found != null || trail.exhausted()) {
                return found;
            }
        }
        return null;
    }

    /** Offers what a link or a bundle lists, then what it answers as a {@link Handle}. */
    private @Nullable Object inside(
            Object holder,
            List<?> listed,
            Object link,
            HandleSource source,
            Class<?> wanted,
            boolean[] asked,
            @Nullable Trail trail) {
        for (int i = 0; i < listed.size(); i++) {
            Object found = offer(listed.get(i), link, source, wanted, asked, trail);
            if (found != null) {
                return found;
            }
        }
        return holder instanceof Handle<?> handle
                ? offer(Links.ownAnswer(handle, link), link, source, wanted, asked, trail)
                : null;
    }

    private @Nullable Object offer(
            @Nullable Object value,
            Object link,
            HandleSource source,
            Class<?> wanted,
            boolean[] asked,
            @Nullable Trail trail) {
        if (value == null) {
            return null;
        }
        if (value instanceof Throwable) {
            return chain(value, false, wanted, asked, trail);
        }
        if (ends(value, wanted, source, trail)) {
            return value;
        }
        return trail != null && opens(value) ? bundle(value, link, source, wanted, asked, trail) : null;
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object bundle(
            Object bundle, Object link, HandleSource source, Class<?> wanted, boolean[] asked, Trail trail) {
        if (bundle == link || !trail.open(bundle)) {
            return null;
        }
        List<?> listed = bundle instanceof Handleable holder ? Links.properties(holder) : List.of();
        Object found = inside(bundle, listed, link, source, wanted, asked, trail);
        trail.close(bundle);
        return found;
    }

    private static boolean ends(Object value, Class<?> wanted, HandleSource source, @Nullable Trail trail) {
        return wanted.isInstance(value) && (trail == null || trail.answer(source, value));
    }

    private static boolean opens(@Nullable Object value) {
        return value instanceof Handleable || value instanceof Handle;
    }

    private static boolean nests(List<?> listed) {
        for (int i = 0; i < listed.size(); i++) {
            if (listed.get(i) instanceof Throwable || opens(listed.get(i))) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable Collection<?> membersAmong(List<?> listed) {
        for (int i = 0; i < listed.size(); i++) {
            if (listed.get(i) instanceof Aggregate aggregate) {
                return aggregate.members();
            }
        }
        return null;
    }
}

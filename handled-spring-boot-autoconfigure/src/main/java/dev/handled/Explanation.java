package dev.handled;

import dev.handled.internal.model.StatusLookalikes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Shows which handle supplied which property for each exception in an error's cause chain. Use it to find out why an
 * error gets its status:
 *
 * <pre>{@code
 * System.out.println(registry.explain(exception));
 * }</pre>
 *
 * <p>It prints as a short tree. The tree names exception classes but not their messages, which may hold client input.
 *
 * @since 0.1.0
 */
public final class Explanation {

    private static final int PRINTED_PROPERTIES = 10;
    private static final int PRINTED_LENGTH = 200;
    private static final int DEEPEST_INDENT = 20;

    private final Link root;

    Explanation(Link root) {
        this.root = root;
    }

    /** Returns the node of the error that was explained. */
    public Link root() {
        return root;
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        print(root, "", 0, out, new HashSet<>());
        return out.toString().stripTrailing();
    }

    private static void print(Link link, String role, int depth, StringBuilder out, Set<Link> printed) {
        String indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
        out.append(indent).append(role).append(link.error.getClass().getName());
        if (!printed.add(link)) {
            out.append(" (as above)\n");
            return;
        }
        out.append('\n');
        for (Answer answer : link.answers) {
            out.append(indent).append("  = ").append(answer).append('\n');
        }
        for (Link member : link.members) {
            print(member, "member ", depth + 1, out, printed);
        }
        for (Link inner : link.inner) {
            print(inner, "wraps ", depth + 1, out, printed);
        }
    }

    /** Most lists in the tree have at most one element, and each is read several times. Those are immutable, and need no view. */
    private static <T> List<T> plus(List<T> list, T next) {
        if (list.isEmpty()) {
            return Collections.singletonList(next);
        }
        List<T> longer = list.size() == 1 ? new ArrayList<>(list) : list;
        longer.add(next);
        return longer;
    }

    private static <T> List<T> view(List<T> list) {
        return list.size() < 2 ? list : Collections.unmodifiableList(list);
    }

    /** One error in the tree. An error that several others wrap is the same {@code Link} under each. */
    public static final class Link {

        private final Object error;
        final @Nullable Link parent;
        private List<Answer> answers = Collections.emptyList();
        private List<Link> members = Collections.emptyList();
        private List<Link> inner = Collections.emptyList();
        boolean finished;

        /** The number of nodes on the longest path down from this one, itself included. */
        int height = 1;

        Link(Object error, @Nullable Link parent) {
            this.error = error;
            this.parent = parent;
        }

        void add(Link child, boolean member) {
            if (member) {
                members = plus(members, child);
            } else {
                inner = plus(inner, child);
            }
        }

        @SuppressWarnings("ReferenceEquality")
        void add(HandleSource source, Object property) {
            if (answers.isEmpty() || answers.get(answers.size() - 1).source != source) {
                answers = plus(answers, new Answer(source));
            }
            Answer last = answers.get(answers.size() - 1);
            last.properties = plus(last.properties, property);
        }

        public Object error() {
            return error;
        }

        /** Returns one entry for each source that supplied properties for this error, in lookup order. */
        public List<Answer> answers() {
            return view(answers);
        }

        /** Returns the aggregated errors, if this error is an {@link Aggregate}. */
        public List<Link> members() {
            return view(members);
        }

        /** Returns the exceptions that this error lists among its properties, then its cause. */
        public List<Link> inner() {
            return view(inner);
        }
    }

    /** The properties that one source supplied for one error. */
    public static final class Answer {

        private final HandleSource source;
        private List<Object> properties = Collections.emptyList();

        Answer(HandleSource source) {
            this.source = source;
        }

        public HandleSource source() {
            return source;
        }

        /** Returns the properties in order; a {@link Handleable} is followed by what it lists. */
        public List<Object> properties() {
            return view(properties);
        }

        @Override
        public String toString() {
            List<Object> parts = properties.stream()
                    .filter(part -> !(part instanceof Handleable || part instanceof Collection))
                    .toList();
            String shown =
                    parts.stream().limit(PRINTED_PROPERTIES).map(Answer::print).collect(Collectors.joining(", "));
            return (source.builtIn() ? "built-in " : "") + source.name() + ": " + shown
                    + (parts.size() > PRINTED_PROPERTIES ? " and " + (parts.size() - PRINTED_PROPERTIES) + " more" : "")
                    + (StatusLookalikes.areAllOf(properties) ? " (which " + StatusLookalikes.HINT + ")" : "");
        }

        private static String print(Object property) {
            try {
                String text = property.toString().replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
                return text.length() > PRINTED_LENGTH ? text.substring(0, PRINTED_LENGTH) + "..." : text;
            } catch (RuntimeException unprintable) {
                return property.getClass().getName();
            }
        }
    }
}

package dev.handled.handles.input;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.StackFrames;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * One property that a request asks to sort by.
 *
 * @param types returns the Java types of all entity attributes with a given name
 */
record RequestedSort(String property, boolean ignoresCase, Function<String, Stream<Class<?>>> types) {

    /** Matches the messages of Spring Data and Hibernate for an unknown property. */
    private static final Pattern NAMED = Pattern.compile(
            "(?s)No property '(.*)' found for type|(?:Sort expression '|yield a PropertyPath from )(.*)(?:: ASC|: DESC| but got null)"
                    + "|(?:Could not resolve attribute|has no attribute|element attribute|Could not interpret (?:path expression|attribute)) '([^']*)'");

    private static final Pattern TRAVERSED = Pattern.compile("Traversed path: \\w+\\.([\\w.]+)");
    private static final Pattern UNRESOLVED =
            Pattern.compile("Could not resolve attribute '([^']*)' of '(?:[^']*[.$])?([^']*)'");

    private static final String SORTS_CRITERIA = "org.springframework.data.jpa.repository.query.QueryUtils";

    /**
     * Matches the unknown-column messages of H2, PostgreSQL and MySQL. R2DBC and native queries pass the name to the
     * database unchecked.
     */
    private static final Pattern COLUMN = Pattern.compile("\\b[Cc]olumn ['\"]?([\\p{L}\\p{N}_.$]+)");

    private static final Pattern BEFORE_THE_ORDER = Pattern.compile("(?is)\\bselect\\b(.*?)\\border by\\b");
    private static final Pattern MARKED_IN_THE_ORDER = Pattern.compile("(?i)\\border by [^\\[']*\\*([^\\s,']*)");
    private static final Pattern NO_PATH =
            Pattern.compile("[^\\p{L}\\p{N}_.$]|(^|\\.)[_\\d]*(\\.|$)|(^|\\.)\\d|_(\\.|$)");
    private static final Pattern SORTING = Pattern.compile("Sort|PropertyPath|OrderBy");

    /**
     * Whether this sort property caused the error. It is not enough that the message quotes it, as a query that is
     * broken for another reason does too.
     */
    boolean explains(Throwable error) {
        List<String> messages = CauseChain.of(error).stream()
                .map(cause -> String.valueOf(cause.getMessage()))
                .toList();
        for (String message : messages) {
            Matcher named = NAMED.matcher(message);
            if (named.find()) {
                return !isOfAnotherPath(message, error)
                        && isOrHas(
                                Stream.of(1, 2, 3)
                                        .map(named::group)
                                        .filter(Objects::nonNull)
                                        .findFirst()
                                        .orElseThrow(),
                                message.contains("Traversed path"));
            }
            Matcher column = COLUMN.matcher(message);
            if (column.find()) {
                String name = StringUtils.unqualify(column.group(1));
                return isOrHas(name, false) && messages.stream().noneMatch(each -> isSelected(name, each));
            }
        }
        return messages.stream().anyMatch(this::isBrokenSyntax) || isUnsortable(error);
    }

    /**
     * Whether the error is about another path: the application's {@code author.name} may fail while the client sorts by
     * a valid {@code name}.
     */
    private boolean isOfAnotherPath(String message, Throwable error) {
        Matcher traversed = TRAVERSED.matcher(message);
        if (traversed.find()) {
            return !letters(property)
                    .replace(".", "")
                    .startsWith(letters(traversed.group(1)).replace(".", ""));
        }
        Matcher unresolved = UNRESOLVED.matcher(message);
        if (!unresolved.find() || !property.equals(unresolved.group(1))) {
            return false;
        }
        String query = message.substring(unresolved.end());
        if (!has("order by", query)) { // a criteria query, whose predicates are made elsewhere
            return !CauseChain.any(error, cause -> StackFrames.include(cause, SORTS_CRITERIA));
        }
        return Pattern.compile("\\.(\\w+)\\." + Pattern.quote(property) + "\\b")
                .matcher(query)
                .results()
                .flatMap(deeper -> types.apply(deeper.group(1)))
                .anyMatch(owner -> owner.getSimpleName().equals(unresolved.group(2)));
    }

    private static boolean has(String pattern, String text) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(text).find();
    }

    private boolean mayBe(Predicate<Class<?>> type) {
        return types.apply(StringUtils.unqualify(property)).anyMatch(type);
    }

    /**
     * Whether the unknown name is this property or a part of it. For {@code ownerNmae}, Spring Data reports only the
     * part after the known property {@code owner}.
     */
    private boolean isOrHas(String unknown, boolean remainder) {
        String wanted = letters(unknown);
        String decoded = property.replace("%25", "%"); // the servlet resolver decodes twice
        return Stream.of(new String[] {property, decoded}, decoded.split("\\.", -1), decoded.split("[._]", -1))
                .flatMap(Arrays::stream)
                .map(RequestedSort::letters)
                .anyMatch(step -> remainder ? step.endsWith(wanted) : step.equals(wanted));
    }

    private static boolean isSelected(String column, String message) {
        Matcher query = BEFORE_THE_ORDER.matcher(message);
        return query.find() && has("\\b" + Pattern.quote(column) + "\\b", query.group(1));
    }

    /**
     * Whether this property caused a syntax error. The parser marks the offending token, such as a keyword, with an
     * asterisk.
     */
    private boolean isBrokenSyntax(String message) {
        Matcher marked = MARKED_IN_THE_ORDER.matcher(message);
        int order = message.toLowerCase(Locale.ROOT).lastIndexOf("order by");
        return (marked.find() && !marked.group(1).isEmpty() && property.contains(marked.group(1)))
                || (isNoPath()
                        && message.contains("org.hibernate.query.SyntaxException")
                        && order >= 0
                        && message.indexOf(property, order) >= 0)
                || (ignoresCase
                        && message.matches("(?s).*of function '(upper|lower)\\(\\)' has type.*")
                        && mayBe(type -> type != String.class || message.contains("of type 'java.lang.String'")));
    }

    /**
     * Matches two errors that name no property: a failed assertion about a path, and Hibernate's refusal to sort by a
     * collection.
     */
    private boolean isUnsortable(Throwable error) {
        return CauseChain.any(
                error,
                cause -> (cause instanceof UnsupportedOperationException
                                ? StackFrames.madeBy(cause, "org.hibernate.query.sqm.sql.internal.PluralValued")
                                        && mayBe(type -> type.isArray()
                                                || Collection.class.isAssignableFrom(type)
                                                || Map.class.isAssignableFrom(type))
                                : cause instanceof IllegalArgumentException && isNoPath())
                        && StackFrames.of(cause)
                                .anyMatch(frame -> SORTING.matcher(frame.getClassName() + frame.getMethodName())
                                        .find()));
    }

    private boolean isNoPath() {
        return NO_PATH.matcher(property).find();
    }

    private static String letters(String name) {
        return name.replace("_", "").toLowerCase(Locale.ROOT);
    }
}

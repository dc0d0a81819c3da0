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
 * @param types gives the types of the entities' attributes that have a name
 */
record RequestedSort(String property, boolean ignoresCase, Function<String, Stream<Class<?>>> types) {

    /** The words of Spring Data and Hibernate for a name that they cannot use. */
    private static final Pattern NAMED = Pattern.compile(
            "(?s)No property '(.*)' found for type|(?:Sort expression '|yield a PropertyPath from )(.*)(?:: ASC|: DESC| but got null)"
                    + "|(?:Could not resolve attribute|has no attribute|element attribute|Could not interpret (?:path expression|attribute)) '([^']*)'");

    private static final Pattern TRAVERSED = Pattern.compile("Traversed path: \\w+\\.([\\w.]+)");
    private static final Pattern UNRESOLVED =
            Pattern.compile("Could not resolve attribute '([^']*)' of '(?:[^']*[.$])?([^']*)'");

    private static final String SORTS_CRITERIA = "org.springframework.data.jpa.repository.query.QueryUtils";

    /** Those of H2, PostgreSQL and MySQL, as R2DBC and native queries pass the name on. */
    private static final Pattern COLUMN = Pattern.compile("\\b[Cc]olumn ['\"]?([\\p{L}\\p{N}_.$]+)");

    private static final Pattern BEFORE_THE_ORDER = Pattern.compile("(?is)\\bselect\\b(.*?)\\border by\\b");
    private static final Pattern MARKED_IN_THE_ORDER = Pattern.compile("(?i)\\border by [^\\[']*\\*([^\\s,']*)");
    private static final Pattern NO_PATH =
            Pattern.compile("[^\\p{L}\\p{N}_.$]|(^|\\.)[_\\d]*(\\.|$)|(^|\\.)\\d|_(\\.|$)");
    private static final Pattern SORTING = Pattern.compile("Sort|PropertyPath|OrderBy");

    /** Whether the error is about this very property. A query that is broken anyway quotes it too. */
    boolean explains(Throwable error) {
        List<String> messages = CauseChain.of(error).stream()
                .map(link -> String.valueOf(link.getMessage()))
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
        return messages.stream().anyMatch(this::isBrokenSyntax) || isUnfit(error);
    }

    /** The server's own {@code author.name} may fail while the client asks for a good {@code name}. */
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
            return !CauseChain.any(error, link -> StackFrames.include(link, SORTS_CRITERIA));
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

    /** Of {@code ownerNmae}, Spring Data reports only the part that follows a property which it knows. */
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

    /** The parser marks the token that it cannot take, such as a keyword, with a star. */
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

    /** These errors name nothing: an assertion about a path, and Hibernate's refusal to sort by a collection. */
    private boolean isUnfit(Throwable error) {
        return CauseChain.any(
                error,
                link -> (link instanceof UnsupportedOperationException
                                ? StackFrames.madeBy(link, "org.hibernate.query.sqm.sql.internal.PluralValued")
                                        && mayBe(type -> type.isArray()
                                                || Collection.class.isAssignableFrom(type)
                                                || Map.class.isAssignableFrom(type))
                                : link instanceof IllegalArgumentException && isNoPath())
                        && StackFrames.of(link)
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

package dev.handled.handles.input;

import dev.handled.Handleable;
import dev.handled.property.ErrorKind;
import dev.handled.property.InputError;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.StringUtils;

/** Builds the problem for a request that could not be bound. Its messages never quote the request. */
final class InvalidInput {

    /** The maximum number of violations in a response. */
    private static final int SORTED = 100;

    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");

    private static final ConcurrentLruCache<String, String> CODES = new ConcurrentLruCache<>(
            64, name -> WORD_START.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT));

    private static final Comparator<Violation> ORDER = Comparator.comparing(Violation::in)
            .thenComparing(Violation::name, InvalidInput::compareNaturally)
            .thenComparing(Violation::code)
            .thenComparing(Violation::detail);

    private InvalidInput() {}

    static Problem of(Violation violation) {
        return Problem.of(ErrorKind.INVALID_INPUT).with(violation);
    }

    static Problem of(InputError error) {
        return of(error.violation()).with(error);
    }

    /** Adds the details of the violations that are sent. */
    static Problem withDetails(List<LocatedError> errors) {
        Problem problem = of(errors.stream().map(LocatedError::violation).toList());
        Set<Object> sent = Collections.newSetFromMap(new IdentityHashMap<>());
        problem.properties().stream()
                .filter(Violation.class::isInstance)
                .limit(SORTED)
                .forEach(sent::add);
        List<InputError> details = errors.stream()
                .filter(error -> sent.contains(error.violation()))
                .map(error -> error.details().get())
                .toList();
        return problem.with((Handleable) () -> details);
    }

    /** A validator reports in no fixed order. Only the first hundred are sorted, which keeps the work linear. */
    static Problem of(List<Violation> violations) {
        PriorityQueue<Violation> first = new PriorityQueue<>(ORDER.reversed());
        List<Violation> rest = new ArrayList<>();
        for (Violation violation : violations) {
            if (first.size() < SORTED) {
                first.add(violation);
            } else if (ORDER.compare(violation, first.element()) < 0) {
                rest.add(first.remove());
                first.add(violation);
            } else {
                rest.add(violation);
            }
        }
        return Problem.of(ErrorKind.INVALID_INPUT)
                .violations(first.stream().sorted(ORDER).toList())
                .violations(rest);
    }

    /** Turns {@code NotBlank} into {@code not_blank}. */
    static String code(@Nullable String constraint) {
        return StringUtils.hasText(constraint) ? CODES.get(constraint) : InputText.INVALID.code;
    }

    /** Puts {@code /items/9} before {@code /items/10}. */
    private static int compareNaturally(String a, String b) {
        int at = 0;
        while (at < a.length() && at < b.length() && a.charAt(at) == b.charAt(at)) {
            at++;
        }
        int byDigits = Integer.compare(digitsFrom(a, at), digitsFrom(b, at));
        return byDigits != 0 ? byDigits : a.compareTo(b);
    }

    private static int digitsFrom(String text, int start) {
        int end = start;
        while (end < text.length() && Character.isDigit(text.charAt(end))) {
            end++;
        }
        return end - start;
    }
}

package dev.handled.catalog.docs;

import dev.handled.catalog.ApiProblems;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.InvalidConfigurationException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/** Resolves what {@link ApiProblems} names to declared problems. */
final class ApiProblemsReader {

    private final DefaultProblemCatalog catalog;

    ApiProblemsReader(DefaultProblemCatalog catalog) {
        this.catalog = catalog;
    }

    /** Throws for a code or constant that is not declared. */
    List<DefaultProblemType<?>> on(AnnotatedElement element) {
        List<DefaultProblemType<?>> problems = new ArrayList<>();
        for (MergedAnnotation<ApiProblems> annotation :
                MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(
                                ApiProblems.class)
                        .toList()) {
            for (String code : annotation.getStringArray("value")) {
                problems.addAll(byCode(code, element));
            }
            MergedAnnotation<?> own = annotation.getMetaSource();
            Object value = own != null ? own.getValue("value").orElse(null) : null;
            for (Object each : value instanceof Object[] many ? many : new Object[] {value}) {
                if (each instanceof Enum<?> constant) {
                    problems.add(byConstant(constant, element));
                }
            }
        }
        return problems;
    }

    private List<DefaultProblemType<?>> byCode(String code, AnnotatedElement element) {
        List<DefaultProblemType<?>> all = Stream.concat(BuiltInCodes.all().stream(), catalog.declared().stream())
                .toList();
        List<DefaultProblemType<?>> found = all.stream()
                .filter(each ->
                        each.code().equals(code) || catalog.asSent(each).code().equals(code))
                .toList();
        if (found.isEmpty()) {
            String nearest = all.stream()
                    .map(each -> catalog.asSent(each).code())
                    .min(Comparator.comparingInt(known -> distance(code, known)))
                    .orElseThrow();
            throw new InvalidConfigurationException(
                    "The code '" + code + "' in the @ApiProblems of " + nameOf(element) + " is not declared.",
                    "Did you mean '" + nearest + "'? A code that only a plain handle gives needs a ProblemType bean.");
        }
        // A built-in code is sent for other failures too, which lack the fields of a declaration that shares it.
        if (found.get(0).isBuiltIn() && found.get(0).code().equals(code)) {
            return List.of(found.get(0));
        }
        // A new code for a class of statuses stands for many built-in problems. Its declaration, or the first of them,
        // is enough.
        List<DefaultProblemType<?>> declared =
                found.stream().filter(each -> !each.isBuiltIn()).toList();
        return declared.isEmpty() ? List.of(found.get(0)) : declared;
    }

    private DefaultProblemType<?> byConstant(Enum<?> constant, AnnotatedElement element) {
        return catalog.effectiveFor(constant.getDeclaringClass()).stream()
                .filter(each -> each.constant() == null || each.constant().equals(constant.name()))
                .findFirst()
                .orElseThrow(() -> new InvalidConfigurationException(
                        "The constant " + constant.getDeclaringClass().getName() + "." + constant.name() + " on "
                                + nameOf(element) + " is not declared as a problem.",
                        "Declare its enum with a ProblemEnum bean or @AsProblem."));
    }

    private static String nameOf(AnnotatedElement element) {
        return element instanceof Method method
                ? ClassUtils.getQualifiedMethodName(method)
                : ((Class<?>) element).getName();
    }

    /** The edit distance, ignoring case. */
    private static int distance(String one, String other) {
        int[] row = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 0; i < one.length(); i++) {
            int diagonal = row[0];
            row[0]++;
            for (int j = 0; j < other.length(); j++) {
                int replaced = diagonal + (one.regionMatches(true, i, other, j, 1) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[other.length()];
    }
}

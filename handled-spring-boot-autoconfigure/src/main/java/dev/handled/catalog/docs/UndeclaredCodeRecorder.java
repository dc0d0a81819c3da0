package dev.handled.catalog.docs;

import dev.handled.catalog.ApiProblems;
import dev.handled.http.ProblemCustomizer;
import dev.handled.http.ProblemExchange;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.http.AdapterExchange;
import dev.handled.internal.text.JsonObject;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorCode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** With {@code handled.contract.verify}, notes each of the application's codes that a controller method sends but does not declare. */
@ConditionalOnBooleanProperty("handled.contract.verify")
final class UndeclaredCodeRecorder implements ProblemCustomizer {

    /** Bounds the memory if the setting is left on where no test collects the findings. */
    private static final int LIMIT = 100;

    private final Set<String> findings = new TreeSet<>();
    private final DefaultProblemCatalog catalog;
    private final HandlerProblemFinder finder;

    UndeclaredCodeRecorder(DefaultProblemCatalog catalog, ApplicationContext context) {
        this.catalog = catalog;
        this.finder = new HandlerProblemFinder(catalog, context);
    }

    @Override
    public Map<String, Object> extensions(Outcome outcome, ProblemExchange exchange) {
        String code = outcome.code();
        if (exchange instanceof AdapterExchange own
                && own.handler() instanceof HandlerMethod handler
                && !(outcome.property(ErrorCode.class).isEmpty() || isGeneral(outcome))
                && !ExceptionOrigins.isSprings(handler.getBeanType().getName())
                && finder.of(handler, true).stream()
                        .noneMatch(declared -> declared.code().equals(code))) {
            add(ClassUtils.getQualifiedMethodName(handler.getMethod()) + " sent " + outcome.status() + " " + code
                    + ", which it does not declare. " + advice(code, handler));
        }
        return Map.of();
    }

    /** A constant that stands for one of Spring's exceptions takes the place of a built-in code. */
    private boolean isGeneral(Outcome outcome) {
        return BuiltInCodes.all().stream().anyMatch(builtIn -> builtIn.code().equals(outcome.code()))
                || outcome.decidedAt()
                        .filter(error -> catalog.hasAFixedConstant(error.getClass()))
                        .isPresent();
    }

    private String advice(String code, HandlerMethod handler) {
        ApiProblems present = handler.getMethodAnnotation(ApiProblems.class);
        List<String> codes = Stream.concat(
                        present != null ? Arrays.stream(present.value()) : Stream.empty(), Stream.of(code))
                .map(JsonObject::plain)
                .toList();
        String line = "@ApiProblems(" + (codes.size() == 1 ? codes.get(0) : "{" + String.join(", ", codes) + "}") + ")";
        return catalog.declared().stream().anyMatch(declared -> declared.code().equals(code))
                ? "Give the method " + line
                : "Declare that code first, with @AsProblem or a ProblemType bean. Then give the method " + line;
    }

    private synchronized void add(String finding) {
        if (findings.size() < LIMIT) {
            findings.add(finding);
        }
    }

    synchronized List<String> drain() {
        List<String> found = List.copyOf(findings);
        findings.clear();
        return found;
    }
}

package dev.handled.client;

import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.ProblemFamilies;
import dev.handled.property.UpstreamProblem;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;

/** Reads the types of a declared {@link Result}, and rebuilds its error from a failed call. */
final class ResultReader {

    /** For a {@code ResponseEntity}, the value is the type of its body. */
    record Types(ParameterizedTypeReference<Object> value, boolean isEntity, Class<?> error) {
        boolean isVoid() {
            return value.getType() == Void.class;
        }
    }

    private static final Log LOG = LogFactory.getLog(HttpServiceResults.class);

    private final Supplier<HandleRegistry> registry;
    private final ProblemFamilies families;
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    ResultReader(BeanFactory beans) {
        this.registry = SingletonSupplier.of(() -> beans.getBean(HandleRegistry.class));
        this.families = new ProblemFamilies(beans);
    }

    /** Returns null for a type that is not a {@code Result}. */
    @Nullable
    Types typesOf(Type declared) {
        ResolvableType result = ResolvableType.forType(declared);
        if (result.toClass() != Result.class) {
            return null;
        }
        Class<?> error = result.getGeneric(1).toClass();
        if (checked.add(error)) {
            warnOfGaps(error);
        }
        boolean entity = result.getGeneric(0).toClass() == ResponseEntity.class;
        ResolvableType value = entity ? result.getGeneric(0, 0) : result.getGeneric(0);
        return new Types(
                ParameterizedTypeReference.forType(
                        value.getType() instanceof ParameterizedType generic ? generic : value.toClass()),
                entity,
                error);
    }

    @SuppressWarnings("NullAway") // the value of an Ok may be null, as for an empty body
    static Object ok(@Nullable Object value) {
        return Result.ok(value);
    }

    Optional<Object> errOf(Throwable failure, Types types) {
        return registry.get()
                .handle(failure, UpstreamProblem.class)
                .flatMap(problem -> problem.as(types.error()))
                .map(Result::err);
    }

    private void warnOfGaps(Class<?> error) {
        List<DefaultProblemType<?>> cases = families.casesOf(error);
        if (cases.isEmpty()) {
            LOG.warn(
                    "An HTTP interface returns a Result whose error type " + error.getName()
                            + " has no declared record or enum constant, so every failure is thrown. Declare its cases with @AsProblem or a ProblemEnum bean.");
        }
        for (DefaultProblemType<?> each : cases) {
            List<String> unsent = !each.errorType().isRecord()
                    ? List.of()
                    : Arrays.stream(each.errorType().getRecordComponents())
                            .map(RecordComponent::getName)
                            .filter(name -> !each.memberNames().contains(name))
                            .toList();
            if (!unsent.isEmpty()) {
                LOG.warn("An HTTP interface returns " + each.errorType().getName() + ", whose components " + unsent
                        + " are not sent, and so arrive as null, zero or empty. Add them to the problem's members.");
            }
        }
    }
}

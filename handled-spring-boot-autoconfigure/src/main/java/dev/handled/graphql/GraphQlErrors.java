package dev.handled.graphql;

import dev.handled.HandleSource;
import dev.handled.outcome.FailedOperation;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import graphql.language.Field;
import graphql.language.OperationDefinition;
import graphql.language.Selection;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLTypeUtil;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.graphql.execution.DataFetcherExceptionResolverAdapter;
import org.springframework.graphql.execution.ErrorType;

/** Reports a failure, and builds its GraphQL error. */
final class GraphQlErrors extends DataFetcherExceptionResolverAdapter {

    record Reported(int status, Map<String, Object> fields) {}

    private final Supplier<OutcomeResolver> resolver;

    GraphQlErrors(Supplier<OutcomeResolver> resolver) {
        this.resolver = resolver;
        setThreadLocalContextAware(true); // for the trace id and the MDC in the log entry
    }

    /** A failed batch gives the same exception for each of its keys, and is reported once. */
    @Override
    protected GraphQLError resolveToSingleError(Throwable failure, DataFetchingEnvironment field) {
        Map<Throwable, Reported> ofRequest = Objects.requireNonNull(field.getGraphQlContext()
                .computeIfAbsent(GraphQlErrors.class, key -> Collections.synchronizedMap(new WeakHashMap<>())));
        return error(
                GraphqlErrorBuilder.newError(field),
                ofRequest.computeIfAbsent(failure, first -> report(failure, field)));
    }

    /** A subscription's resolver is not told of the field. */
    GraphQLError ofSubscription(Throwable failure) {
        return error(GraphqlErrorBuilder.newError(), report(failure, null));
    }

    /** The same field of each element of a list is reported once. */
    GraphQLError ofMismatch(GraphQLError mismatch, Locale locale, Map<String, Reported> byField) {
        String field = Objects.requireNonNullElse(mismatch.getPath(), List.of()).stream()
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .collect(Collectors.joining("."));
        Reported reported = byField.computeIfAbsent(field, first -> {
            FailedOperation operation = FailedOperation.in(locale);
            Outcome outcome = resolver.get()
                    .resolve(
                            Problem.of(ErrorKind.INTERNAL)
                                    .toException(new IllegalStateException(mismatch.getMessage())),
                            operation);
            Optional<String> errorId = resolver.get().report(outcome, () -> "GraphQL " + field);
            return new Reported(
                    outcome.status(),
                    resolver.get().fields(outcome, resolver.get().explain(outcome, operation), errorId));
        });
        return error(
                GraphqlErrorBuilder.newError().path(mismatch.getPath()).locations(mismatch.getLocations()), reported);
    }

    /** Returns Spring Security's exception if it is wrapped. Security's resolvers look only at the outermost one. */
    Optional<Throwable> wrappedDenial(Throwable failure) {
        Outcome outcome = resolver.get().resolve(failure);
        return outcome.decidedBy()
                .filter(source -> source.name().equals("spring-security"))
                .flatMap(source -> outcome.decidedAt())
                .filter(denial -> !denial.equals(failure))
                .map(Throwable.class::cast);
    }

    private Reported report(Throwable failure, @Nullable DataFetchingEnvironment field) {
        boolean mutation = field != null
                && field.getOperationDefinition().getOperation() == OperationDefinition.Operation.MUTATION;
        FailedOperation operation = FailedOperation.in(
                        field != null ? field.getLocale() : LocaleContextHolder.getLocale())
                .mayHaveWritten(mutation)
                .withNamedArguments();
        Outcome outcome = resolver.get().resolve(failure, operation);
        Optional<String> errorId = resolver.get().report(outcome, () -> "GraphQL " + nameOf(field));
        Map<String, Object> fields =
                resolver.get().fields(outcome, resolver.get().explain(outcome, operation), errorId);
        if (field != null
                && !outcome.violations().isEmpty()
                && outcome.decidedBy().filter(HandleSource::builtIn).isPresent()) {
            fields.put(
                    "errors",
                    ArgumentPointers.withArguments(
                            (List<?>) Objects.requireNonNull(fields.get("errors")),
                            outcome.inputErrors(),
                            field.getArguments()));
        }
        if (mutation && field != null && !isTheOnlyWrite(field)) {
            fields.replace("retryable", false);
        }
        return new Reported(outcome.status(), fields);
    }

    /** A client repeats the whole mutation, and with it any field above or beside this one that has succeeded. */
    private static boolean isTheOnlyWrite(DataFetchingEnvironment field) {
        List<Selection<?>> roots = field.getOperationDefinition().getSelectionSet().getSelections().stream()
                .<Selection<?>>map(root -> root)
                .filter(root -> !(root instanceof Field named && named.getName().equals("__typename")))
                .toList();
        return field.getExecutionStepInfo().getPath().getLevel() == 1
                && roots.size() == 1
                && roots.get(0) instanceof Field;
    }

    private static String nameOf(@Nullable DataFetchingEnvironment field) {
        return field != null
                ? GraphQLTypeUtil.simplePrint(field.getParentType()) + "."
                        + field.getFieldDefinition().getName()
                : "subscription";
    }

    private static GraphQLError error(GraphqlErrorBuilder<?> error, Reported reported) {
        ErrorType nearest = switch (reported.status()) {
            case 401 -> ErrorType.UNAUTHORIZED;
            case 403 -> ErrorType.FORBIDDEN;
            case 404, 410 -> ErrorType.NOT_FOUND;
            default -> reported.status() < 500 ? ErrorType.BAD_REQUEST : ErrorType.INTERNAL_ERROR;
        };
        return error.errorType(nearest)
                .message("%s", reported.fields().get("detail"))
                .extensions(reported.fields())
                .build();
    }
}

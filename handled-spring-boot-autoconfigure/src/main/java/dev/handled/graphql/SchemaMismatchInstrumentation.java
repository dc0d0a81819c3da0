package dev.handled.graphql;

import graphql.ExecutionResult;
import graphql.GraphQLError;
import graphql.SerializationError;
import graphql.TypeMismatchError;
import graphql.UnresolvedTypeError;
import graphql.execution.NonNullableFieldWasNullError;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationExecutionParameters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Treats a fetched value that does not fit the schema, such as a null for a non-null field, as a bug. GraphQL Java asks no resolver
 * about it and logs nothing, and its message can quote the value.
 */
record SchemaMismatchInstrumentation(GraphQlErrors errors) implements Instrumentation {

    @Override
    public CompletableFuture<ExecutionResult> instrumentExecutionResult(
            ExecutionResult result, InstrumentationExecutionParameters request, @Nullable InstrumentationState state) {
        if (result.getErrors().stream().noneMatch(SchemaMismatchInstrumentation::isMismatch)) {
            return CompletableFuture.completedFuture(result);
        }
        List<GraphQLError> replaced = replaceIn(result.getErrors(), request);
        return CompletableFuture.completedFuture(result.transform(copy -> copy.errors(replaced)));
    }

    /** Reports each mismatch among the errors of one response or event, and puts its problem in its place. */
    List<GraphQLError> replaceIn(List<GraphQLError> all, InstrumentationExecutionParameters request) {
        // In a subscription, or if it names no path, a field's own error is followed by one for its null.
        Set<List<Object>> failed = all.stream()
                .filter(error -> !(error instanceof NonNullableFieldWasNullError))
                .map(error -> Objects.requireNonNullElse(error.getPath(), List.of()))
                .collect(Collectors.toSet());
        Predicate<GraphQLError> isExplained = error -> error instanceof NonNullableFieldWasNullError
                && (failed.contains(error.getPath()) || failed.contains(List.of()));
        Map<String, GraphQlErrors.Reported> byField = new HashMap<>();
        return all.stream()
                .map(error -> isMismatch(error) && !isExplained.test(error)
                        ? errors.ofMismatch(error, request.getExecutionInput().getLocale(), byField)
                        : error)
                .toList();
    }

    private static boolean isMismatch(GraphQLError error) {
        return error instanceof NonNullableFieldWasNullError
                || error instanceof SerializationError
                || error instanceof TypeMismatchError
                || error instanceof UnresolvedTypeError;
    }
}

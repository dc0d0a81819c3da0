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
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Treats a fetched value that does not fit the schema, such as a null for a non-null field, as a bug. GraphQL Java asks no resolver
 * about it and logs nothing, and its message can quote the value.
 */
record SchemaMismatchInstrumentation(GraphQlErrors errors) implements Instrumentation {

    @Override
    public CompletableFuture<ExecutionResult> instrumentExecutionResult(
            ExecutionResult result, InstrumentationExecutionParameters request, @Nullable InstrumentationState state) {
        // An application's error that names no path is followed by one for its field's null.
        boolean nullsAreBugs = result.getErrors().stream().allMatch(error -> error.getPath() != null);
        if (result.getErrors().stream().noneMatch(error -> isMismatch(error, nullsAreBugs))) {
            return CompletableFuture.completedFuture(result);
        }
        Map<String, GraphQlErrors.Reported> byField = new HashMap<>();
        List<GraphQLError> replaced = result.getErrors().stream()
                .map(error -> isMismatch(error, nullsAreBugs)
                        ? errors.ofMismatch(error, request.getExecutionInput().getLocale(), byField)
                        : error)
                .toList();
        return CompletableFuture.completedFuture(result.transform(copy -> copy.errors(replaced)));
    }

    private static boolean isMismatch(GraphQLError error, boolean nullsAreBugs) {
        return (nullsAreBugs && error instanceof NonNullableFieldWasNullError)
                || error instanceof SerializationError
                || error instanceof TypeMismatchError
                || error instanceof UnresolvedTypeError;
    }
}

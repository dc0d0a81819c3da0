package dev.handled.graphql;

import graphql.ExecutionResult;
import graphql.GraphQLContext;
import graphql.GraphQLError;
import graphql.execution.DataFetcherResult;
import graphql.execution.ExecutionContext;
import graphql.execution.NonNullableFieldWasNullError;
import graphql.execution.NonNullableFieldWasNullException;
import graphql.execution.instrumentation.FieldFetchingInstrumentationContext;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationContext;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.SimpleInstrumentationContext;
import graphql.execution.instrumentation.parameters.InstrumentationExecutionParameters;
import graphql.execution.instrumentation.parameters.InstrumentationFieldCompleteParameters;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.language.OperationDefinition;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLTypeUtil;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.graphql.execution.SubscriptionPublisherException;
import reactor.core.publisher.Flux;

/**
 * Sends the errors of an event that ends its subscription. If the subscription's type is non-null and so is a field that fails,
 * GraphQL Java fails the stream and drops those errors.
 */
record FailedEventInstrumentation(SchemaMismatchInstrumentation mismatches) implements Instrumentation {

    /** Notes the errors for which a field of an event has no value. */
    static void note(DataFetchingEnvironment field, List<GraphQLError> resolved) {
        if (field.getOperationDefinition().getOperation() == OperationDefinition.Operation.SUBSCRIPTION
                && GraphQLTypeUtil.isNonNull(field.getFieldType())) {
            resolved.forEach(error -> unsent(field.getGraphQlContext()).add(new Unsent(field.getRoot(), error)));
        }
    }

    /** An exception that a {@code @GraphQlExceptionHandler} has resolved arrives as a value. */
    @Override
    public @Nullable FieldFetchingInstrumentationContext beginFieldFetching(
            InstrumentationFieldFetchParameters field, @Nullable InstrumentationState state) {
        if (!field.getExecutionContext().isSubscriptionOperation()) {
            return FieldFetchingInstrumentationContext.NOOP;
        }
        return FieldFetchingInstrumentationContext.adapter(SimpleInstrumentationContext.whenCompleted(
                (value, failure) -> {
                    if (value instanceof DataFetcherResult<?> result) {
                        note(field.getEnvironment(), result.getErrors());
                    }
                }));
    }

    /** Notes each non-null field that is null. An event that completes is sent with its errors. */
    @Override
    public InstrumentationContext<Object> beginFieldCompletion(
            InstrumentationFieldCompleteParameters field, @Nullable InstrumentationState state) {
        ExecutionContext event = field.getExecutionContext();
        if (!event.isSubscriptionOperation()) {
            return SimpleInstrumentationContext.noOp();
        }
        Queue<Unsent> unsent = unsent(event.getGraphQLContext());
        return SimpleInstrumentationContext.whenCompleted((value, failure) -> {
            if (failure != null
                    && NestedExceptionUtils.getMostSpecificCause(failure)
                            instanceof NonNullableFieldWasNullException wasNull) {
                unsent.add(new Unsent(event.getRoot(), new NonNullableFieldWasNullError(wasNull)));
            } else if (failure == null && field.getExecutionStepInfo().getPath().getLevel() == 1) {
                unsent.removeIf(each -> Objects.equals(each.event(), event.getRoot()));
            }
        });
    }

    @Override
    public CompletableFuture<ExecutionResult> instrumentExecutionResult(
            ExecutionResult result, InstrumentationExecutionParameters request, @Nullable InstrumentationState state) {
        if (!(result.getData() instanceof Publisher<?> events)) {
            return CompletableFuture.completedFuture(result);
        }
        Flux<?> explained = Flux.from(events).onErrorMap(failure -> withErrors(failure, request));
        return CompletableFuture.completedFuture(result.transform(copy -> copy.data(explained)));
    }

    private Throwable withErrors(Throwable failure, InstrumentationExecutionParameters request) {
        if (!(NestedExceptionUtils.getMostSpecificCause(failure) instanceof NonNullableFieldWasNullException)) {
            return failure;
        }
        Map<@Nullable Object, Set<GraphQLError>> byEvent = new LinkedHashMap<>();
        unsent(request.getExecutionInput().getGraphQLContext())
                .forEach(each -> byEvent.computeIfAbsent(each.event(), event -> new LinkedHashSet<>())
                        .add(each.error()));
        List<GraphQLError> noted = byEvent.values().stream()
                .flatMap(ofEvent -> mismatches.replaceIn(List.copyOf(ofEvent), request).stream())
                .filter(error -> !(error instanceof NonNullableFieldWasNullError)) // its field has an error of its own
                .distinct()
                .toList();
        return new SubscriptionPublisherException(
                noted.isEmpty() ? List.of(mismatches.errors().ofSubscription(failure)) : noted, failure);
    }

    private record Unsent(@Nullable Object event, GraphQLError error) {}

    private static Queue<Unsent> unsent(GraphQLContext request) {
        return Objects.requireNonNull(
                request.computeIfAbsent(FailedEventInstrumentation.class, key -> new ConcurrentLinkedQueue<>()));
    }
}

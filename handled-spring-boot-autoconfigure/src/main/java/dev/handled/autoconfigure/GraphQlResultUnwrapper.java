package dev.handled.autoconfigure;

import dev.handled.Result;
import dev.handled.property.Problem;
import graphql.execution.DataFetcherResult;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.GraphQLEnumType;
import graphql.schema.GraphQLScalarType;
import graphql.schema.GraphQLType;
import graphql.schema.GraphQLTypeUtil;
import graphql.schema.idl.ScalarInfo;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * Unwraps a {@link Result} that is returned for a GraphQL scalar or enum. GraphQL would send its {@code toString()}, with the
 * message of any exception, as a success.
 *
 * @param everyType whether a result for an object type is unwrapped too, or left to a schema that selects its fields
 */
record GraphQlResultUnwrapper(boolean everyType) implements Instrumentation {

    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher, InstrumentationFieldFetchParameters field, @Nullable InstrumentationState state) {
        if (field.isTrivialDataFetcher()
                || !(everyType || isWrittenAsText(field.getField().getType()))) {
            return fetcher;
        }
        return environment -> unwrap(fetcher.get(environment));
    }

    private static boolean isWrittenAsText(GraphQLType declared) {
        GraphQLType type = GraphQLTypeUtil.unwrapAll(declared);
        return type instanceof GraphQLEnumType
                || (type instanceof GraphQLScalarType scalar && ScalarInfo.isGraphqlSpecifiedScalar(scalar));
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Result<?, ?> result) {
            return unwrap(result.orElseThrow());
        }
        if (value instanceof Problem problem) {
            throw problem.toStacklessException();
        }
        if (value instanceof CompletionStage<?> future) {
            return future.thenApply(GraphQlResultUnwrapper::unwrap);
        }
        if (value instanceof Publisher<?> events) {
            return Flux.from(events).mapNotNull(GraphQlResultUnwrapper::unwrap);
        }
        if (value instanceof DataFetcherResult<?> result) {
            return result.map(GraphQlResultUnwrapper::unwrap);
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(GraphQlResultUnwrapper::unwrap);
        }
        return value instanceof Collection<?> values
                        && values.stream()
                                .anyMatch(each ->
                                        each instanceof Result || each instanceof Problem || each instanceof Collection)
                ? values.stream().map(GraphQlResultUnwrapper::unwrap).toList()
                : value;
    }
}

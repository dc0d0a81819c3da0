package dev.handled.graphql;

import dev.handled.Result;
import graphql.TrivialDataFetcher;
import graphql.schema.DataFetcher;
import graphql.schema.FieldCoordinates;
import graphql.schema.GraphQLCodeRegistry;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLSchemaElement;
import graphql.schema.GraphQLTypeUtil;
import graphql.schema.GraphQLTypeVisitorStub;
import graphql.util.TraversalControl;
import graphql.util.TraverserContext;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Unwraps the {@link Result} of a paginated field, which Spring turns into a connection before any instrumentation sees it. */
final class ConnectionResultVisitor extends GraphQLTypeVisitorStub {

    @Override
    public TraversalControl visitGraphQLFieldDefinition(
            GraphQLFieldDefinition field, TraverserContext<GraphQLSchemaElement> context) {
        if (context.getParentNode() instanceof GraphQLObjectType parent
                && GraphQLTypeUtil.unwrapAll(field.getType()).getName().endsWith("Connection")) {
            GraphQLCodeRegistry.Builder code =
                    Objects.requireNonNull(context.getVarFromParents(GraphQLCodeRegistry.Builder.class));
            FieldCoordinates place = FieldCoordinates.coordinates(parent, field);
            DataFetcher<?> fetcher = code.getDataFetcher(place, field);
            if (!(fetcher instanceof TrivialDataFetcher)) {
                DataFetcher<?> unwrapping = environment -> unwrap(fetcher.get(environment));
                code.dataFetcher(place, unwrapping);
            }
        }
        return TraversalControl.CONTINUE;
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Mono<?> later) {
            return later.mapNotNull(ConnectionResultVisitor::unwrap);
        }
        if (value instanceof CompletionStage<?> later) {
            return later.thenApply(ConnectionResultVisitor::unwrap);
        }
        return value instanceof Result<?, ?> result ? result.orElseThrow() : value;
    }
}

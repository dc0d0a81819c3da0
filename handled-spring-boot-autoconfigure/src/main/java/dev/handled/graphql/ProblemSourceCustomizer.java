package dev.handled.graphql;

import graphql.GraphQLError;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.graphql.autoconfigure.GraphQlSourceBuilderCustomizer;
import org.springframework.core.Ordered;
import org.springframework.graphql.execution.DataFetcherExceptionResolver;
import org.springframework.graphql.execution.GraphQlSource;
import org.springframework.graphql.execution.SubscriptionExceptionResolver;
import org.springframework.graphql.execution.SubscriptionPublisherException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Puts the starter after the application's resolvers. Spring asks all resolvers at once and takes the first to respond, so a
 * catch-all among them would beat any that is asynchronous.
 */
record ProblemSourceCustomizer(
        GraphQlErrors errors,
        ObjectProvider<DataFetcherExceptionResolver> forFields,
        ObjectProvider<SubscriptionExceptionResolver> forSubscriptions)
        implements GraphQlSourceBuilderCustomizer, Ordered {

    @Override
    public void customize(GraphQlSource.SchemaResourceBuilder source) {
        List<DataFetcherExceptionResolver> own = forFields.orderedStream().toList();
        BiFunction<Throwable, DataFetchingEnvironment, Mono<List<GraphQLError>>> askOwn =
                (failure, field) -> Flux.fromIterable(own)
                        .concatMap(resolver -> resolver.resolveException(failure, field))
                        .next();
        DataFetcherExceptionResolver inTurn = (failure, field) -> askOwn.apply(failure, field)
                .switchIfEmpty(Mono.defer(() -> Mono.justOrEmpty(errors.wrappedDenial(failure)))
                        .flatMap(denial -> askOwn.apply(denial, field)))
                .switchIfEmpty(Mono.defer(() -> errors.resolveException(failure, field)))
                .doOnNext(resolved -> FailedEventInstrumentation.note(field, resolved));
        source.configureGraphQl(graphQl -> graphQl.defaultDataFetcherExceptionHandler(
                DataFetcherExceptionResolver.createExceptionHandler(List.of(inTurn))));

        source.typeVisitors(List.of(new ConnectionResultVisitor()));

        // Spring's list for subscriptions cannot be replaced, so a resolver that declines is asked a second time.
        List<SubscriptionExceptionResolver> ownForStreams =
                forSubscriptions.orderedStream().toList();
        SubscriptionExceptionResolver last = failure -> Flux.fromIterable(ownForStreams)
                .concatMap(resolver -> resolver.resolveException(failure))
                .next()
                .switchIfEmpty(Mono.fromSupplier(() -> List.of(errors.ofSubscription(failure))));
        SchemaMismatchInstrumentation mismatches = new SchemaMismatchInstrumentation(errors);
        source.subscriptionExceptionResolvers(List.of(last))
                .instrumentation(
                        List.of(new ErrsInSubscriptions(last), mismatches, new FailedEventInstrumentation(mismatches)));
    }

    /** First, so that an application's own {@code DataFetcherExceptionHandler} wins. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /** An {@code Err} in a stream becomes an exception only after Spring has applied its resolvers. */
    private record ErrsInSubscriptions(SubscriptionExceptionResolver resolver) implements Instrumentation {

        @Override
        public DataFetcher<?> instrumentDataFetcher(
                DataFetcher<?> fetcher,
                InstrumentationFieldFetchParameters field,
                @Nullable InstrumentationState state) {
            if (!field.getExecutionContext().isSubscriptionOperation() || field.isTrivialDataFetcher()) {
                return fetcher;
            }
            return environment -> {
                Object value = fetcher.get(environment);
                return !(value instanceof Publisher<?> events)
                        ? value
                        : Flux.from(events)
                                .onErrorResume(
                                        failure -> !(failure instanceof SubscriptionPublisherException),
                                        failure -> resolver.resolveException(failure)
                                                .flatMap(errors -> Mono.error(
                                                        new SubscriptionPublisherException(errors, failure))));
            };
        }
    }
}

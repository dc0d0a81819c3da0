package dev.handled.autoconfigure;

import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Lists the optional features, each of which has a package-private configuration in its own package. The public
 * auto-configurations import them, so that an application or a test that imports or excludes one of those gets its features
 * too, or loses them.
 */
final class FeatureImports {

    private FeatureImports() {}

    /** The features that need no web stack. */
    static final class Core implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importer) {
            return new String[] {
                "dev.handled.actuate.MetricsConfiguration",
                "dev.handled.actuate.EndpointConfiguration",
                "dev.handled.client.ErrorContentTypeConfiguration",
                "dev.handled.client.HttpServiceConfiguration",
                "dev.handled.sentry.SentryConfiguration",
                "dev.handled.transaction.TransactionConfiguration"
            };
        }
    }

    /** The features of both web stacks. */
    static final class Web implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importer) {
            return new String[] {
                "dev.handled.catalog.docs.ApiProblemsCheck",
                "dev.handled.catalog.docs.CatalogConfiguration",
                "dev.handled.catalog.docs.OpenApiConfiguration",
                "dev.handled.catalog.docs.UndeclaredCodeRecorder",
                "dev.handled.server.ServerConfiguration"
            };
        }
    }
}

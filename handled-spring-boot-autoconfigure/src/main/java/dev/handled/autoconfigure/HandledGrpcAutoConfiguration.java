package dev.handled.autoconfigure;

import dev.handled.grpc.GrpcAdapterConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;

/**
 * Auto-configures error handling for a gRPC server. It is ordered last, so that the starter's exception handler runs
 * after all others.
 *
 * <p>Spring Boot applies this auto-configuration, so applications do not need to refer to it.
 *
 * @since 0.1.0
 */
@AutoConfiguration(after = HandledAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(
        name = {"org.springframework.grpc.server.exception.GrpcExceptionHandler", "io.grpc.protobuf.StatusProto"})
@ConditionalOnBean(type = "io.grpc.BindableService")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@Import(GrpcAdapterConfiguration.class)
public final class HandledGrpcAutoConfiguration {

    HandledGrpcAutoConfiguration() {}
}

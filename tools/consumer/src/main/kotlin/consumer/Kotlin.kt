package consumer

import dev.handled.Handle
import dev.handled.Result
import dev.handled.catalog.AsProblem
import dev.handled.catalog.ProblemEnum
import dev.handled.property.ErrorKind
import dev.handled.property.Problem
import dev.handled.property.RateLimit
import java.time.Duration
import java.util.Optional
import org.springframework.context.annotation.Bean
import org.springframework.http.HttpStatus
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

class SlowDown(val seconds: Long) : Exception()

@JvmInline
value class OrderId(val number: Long)

sealed interface OrderError {
    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_missing", message = "No order {id}", members = ["isLate"])
    data class Missing(val id: OrderId, val isLate: Boolean) : OrderError

    @AsProblem(kind = ErrorKind.CONFLICT, code = "closed")
    data object Closed : OrderError

    enum class Refusal : OrderError {
        @AsProblem(kind = ErrorKind.FORBIDDEN, code = "banned")
        BANNED,
    }
}

enum class ShopError(val status: HttpStatus, val message: String?) {
    UNPAID(HttpStatus.PAYMENT_REQUIRED, "Pay {0} first"),
}

class ShopException(val error: ShopError, vararg val args: Any) : RuntimeException()

data class Signup(val name: String)

@RestController
class Kotlin {

    @Bean
    fun slowDown() = Handle.on(SlowDown::class.java) { RateLimit.after(Duration.ofSeconds(it.seconds)) }

    @Bean
    fun missing(): Handle<Problem> = Handle { error ->
        Optional.ofNullable(Problem.of(ErrorKind.NOT_FOUND).code("gone").takeIf { error is NoSuchElementException })
    }

    @Bean
    fun shopErrors() = ProblemEnum.of(ShopError::class.java, ShopError::status)
        .message(ShopError::message)
        .carriedBy(ShopException::class.java, ShopException::error)
        .arguments(ShopException::args)

    @GetMapping("/kotlin/coded")
    fun coded(): String = throw ShopException(ShopError.UNPAID, 5)

    @GetMapping("/kotlin/thrown")
    fun thrown(): String = throw SlowDown(7)

    @GetMapping("/kotlin/declared")
    suspend fun declared(@RequestParam n: Int): Result<String, OrderError> =
        Result.err(listOf(OrderError.Missing(OrderId(7), true), OrderError.Closed, OrderError.Refusal.BANNED)[n])

    @GetMapping("/kotlin/form")
    fun form(signup: Signup) = signup.name

    @GetMapping("/kotlin/returned")
    suspend fun returned(@RequestParam found: Boolean): Result<List<String>, Exception> =
        if (found) Result.ok(listOf("served")) else Result.err(NoSuchElementException())
}

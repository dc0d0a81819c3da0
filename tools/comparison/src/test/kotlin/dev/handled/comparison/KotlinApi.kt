package dev.handled.comparison

import dev.handled.Result
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import org.springframework.transaction.annotation.Transactional
import org.springframework.web.bind.annotation.BindParam
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestHeader
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@JvmInline
value class Email(val text: String) {
    init {
        require("@" in text) { "secret" }
    }
}

data class Person(val name: String, val age: Int) {
    init {
        require(age >= 0) { "secret" }
    }
}

data class Team(val lead: Person, val motto: String = "none")

data class Renamed(@BindParam("first-name") val firstName: String)

data class Crew(val members: List<Person>)

data class Contact(val email: Email)

@RestController
class KotlinApi {
    @GetMapping("/slow")
    suspend fun slow(): String = withTimeout(10) { awaitCancellation() }

    @GetMapping("/person")
    fun person(form: Person) = form.name

    @GetMapping("/team")
    fun team(form: Team) = form.motto

    @GetMapping("/renamed")
    fun renamed(form: Renamed) = form.firstName

    @GetMapping("/crew")
    fun crew(form: Crew) = form.members.size

    @GetMapping("/contact")
    fun contact(form: Contact) = form.email.text

    @GetMapping("/email")
    fun email(@RequestParam(required = false) n: Int?, @RequestParam("to") email: Email) = email.text

    @GetMapping("/later")
    suspend fun later(@RequestHeader("X-From") email: Email) = email.text

    @GetMapping("/ours")
    fun ours(@RequestParam email: Email) = Email(email.text.replace("@", "")).text
}

open class Ledger {
    @Transactional
    open fun post(entries: Int): Flow<Result<Int, String>> =
        (1..entries).asFlow().map { if (it == entries) Result.err("refused") else Result.ok(it) }
}

fun collect(ledger: Ledger, entries: Int) = runBlocking { ledger.post(entries).toList() }

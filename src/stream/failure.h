// Carries an exception past code that it must not unwind, such as R's or a thread pool's.
//
// std::exception_ptr is made for this. But on Linux a package built with libc++ can find itself in
// an R that has loaded libstdc++, and between the two it corrupts the heap.
#pragma once

#include <functional>
#include <new>
#include <stdexcept>

#include "stream/error.h"

namespace fairdraw {

// Keeps the type of the `Kinds`, and of what translate_errors() knows. Of any other standard
// exception it keeps the message.
template <typename... Kinds>
class Failure {
 public:
  template <typename Work>
  void catch_from(Work& work) noexcept {
    try {
      catch_each<Work, std::length_error, Error, Kinds...>(work);
    } catch (const std::bad_alloc&) {
      rethrow_ = [] { throw std::bad_alloc(); };
    } catch (const std::exception& other) {
      keep(std::runtime_error(other.what()));
    }
  }

  void rethrow_if_any() const {
    if (rethrow_) rethrow_();
  }

 private:
  // The last of the types is tried first.
  template <typename Work, typename Outer, typename... Inner>
  void catch_each(Work& work) {
    try {
      if constexpr (sizeof...(Inner) == 0) {
        work();
      } else {
        catch_each<Work, Inner...>(work);
      }
    } catch (const Outer& exception) {
      keep(exception);
    }
  }

  template <typename Exception>
  void keep(const Exception& exception) {
    rethrow_ = [exception] { throw exception; };
  }

  std::function<void()> rethrow_;
};

}  // namespace fairdraw

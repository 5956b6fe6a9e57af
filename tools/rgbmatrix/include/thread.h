/* SPDX-License-Identifier: GPL-2.0 */
/* Threads and locks. Nothing here is timed by the CPU, so priority and affinity are ignored. */
#pragma once
#include <pthread.h>
#include <stdint.h>
#include <time.h>

namespace rgb_matrix {
class Thread {
public:
	Thread() : started_(false) {}
	virtual ~Thread() { WaitStopped(); }
	virtual void Run() = 0;
	virtual void Start(int = 0, uint32_t = 0)
	{ started_ = !pthread_create(&id_, NULL, Enter, this); }
	void WaitStopped() { started_ = started_ && pthread_join(id_, NULL); }
private:
	static void *Enter(void *self) { static_cast<Thread *>(self)->Run(); return NULL; }
	bool started_;
	pthread_t id_;
};

class Mutex {
public:
	Mutex() { pthread_mutex_init(&mutex_, NULL); }
	void Lock() { pthread_mutex_lock(&mutex_); }
	void Unlock() { pthread_mutex_unlock(&mutex_); }
	bool WaitOn(pthread_cond_t *condition, long ms = -1) {
		timespec end;
		clock_gettime(CLOCK_REALTIME, &end);
		long ns = end.tv_nsec + ms % 1000 * 1000000;
		end.tv_sec += ms / 1000 + ns / 1000000000, end.tv_nsec = ns % 1000000000;
		return !(ms < 0 ? pthread_cond_wait(condition, &mutex_) :
				  pthread_cond_timedwait(condition, &mutex_, &end));
	}
private:
	pthread_mutex_t mutex_;
};

class MutexLock {
public:
	MutexLock(Mutex *mutex) : mutex_(mutex) { mutex_->Lock(); }
	~MutexLock() { mutex_->Unlock(); }
private:
	Mutex *const mutex_;
};
}
